import type { Importer } from '../../config/format.js';

export const importMocked: Importer = () => {
  throw new Error('not built yet');
};
