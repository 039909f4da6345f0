import type { CompileService } from '../service.js';

export const mqtt: CompileService = () => {
  throw new Error('not built yet');
};
