import type { Importer } from '../../config/format.js';

export const importMockd: Importer = () => {
  throw new Error('not built yet');
};
