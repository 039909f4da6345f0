import type { CompileService } from '../service.js';

export const grpc: CompileService = () => {
  throw new Error('not built yet');
};
