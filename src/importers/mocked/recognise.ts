import { isMap } from '../../config/json.js';

export const isMocked = (document: unknown): boolean =>
  isMap(document) &&
  Array.isArray(document.routes) &&
  (document.routes.some((route) => isMap(route) && 'conditions' in route) ||
    isMap(document.options));
