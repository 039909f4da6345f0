import type { Kind } from '../responses/kind.js';

export const chunked: Kind = () => {
  throw new Error('not built yet');
};
