import type { Kind } from '../../responses/kind.js';

export const soap: Kind = () => {
  throw new Error('not built yet');
};
