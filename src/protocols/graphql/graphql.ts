import type { Kind } from '../../responses/kind.js';

export const graphql: Kind = () => {
  throw new Error('not built yet');
};
