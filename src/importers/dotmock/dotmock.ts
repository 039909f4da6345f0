import type { Importer } from '../../config/format.js';

export const importDotMock: Importer = () => {
  throw new Error('not built yet');
};
