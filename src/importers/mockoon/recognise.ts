import { isMap } from '../../config/json.js';

const isEnvironment = (given: unknown): boolean =>
  isMap(given) &&
  Array.isArray(given.routes) &&
  !('mappings' in given) &&
  (['lastMigration', 'endpointPrefix', 'rootChildren'].some((key) => key in given) ||
    given.routes.some((one) => isMap(one) && 'endpoint' in one && 'responses' in one));

const isExport = (given: unknown): boolean =>
  isMap(given) &&
  'data' in given &&
  [given.source, given.id].some((one) => typeof one === 'string' && /^mockoon[:_]/.test(one));

export const isMockoon = (given: unknown): boolean =>
  isExport(given) || [given].flat().some(isEnvironment);
