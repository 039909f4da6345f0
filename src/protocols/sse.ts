import type { Kind } from '../responses/kind.js';

export const sse: Kind = () => {
  throw new Error('not built yet');
};
