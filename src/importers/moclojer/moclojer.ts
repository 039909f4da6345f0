import type { Importer } from '../../config/format.js';

export const importMoclojer: Importer = () => {
  throw new Error('not built yet');
};
