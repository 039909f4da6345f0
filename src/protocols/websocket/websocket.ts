import type { Kind } from '../../responses/kind.js';

export const websocket: Kind = () => {
  throw new Error('not built yet');
};
