import type { Importer } from '../../config/format.js';

export const importBeeceptor: Importer = () => {
  throw new Error('not built yet');
};
