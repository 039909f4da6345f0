import type { Importer } from '../../config/format.js';

export const importCamouflage: Importer = () => {
  throw new Error('not built yet');
};
