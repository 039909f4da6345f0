import type { Importer } from '../../config/format.js';

export const importMockoon: Importer = () => {
  throw new Error('not built yet');
};
