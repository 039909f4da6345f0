import type { Importer } from '../../config/format.js';

export const importVoodoo: Importer = () => {
  throw new Error('not built yet');
};
