import type { Format } from '../config/format.js';
import { isMap } from '../config/json.js';

/** Every format that can be served, included or imported. Each is loaded when a file needs it. */
export const FORMATS: Format[] = [
  {
    name: 'openapi',
    takes: ['tags', 'operations', 'validate', 'base-path', 'remote-refs'],
    recognises: (document) =>
      ('openapi' in document || 'swagger' in document) && !('mappings' in document),
    load: async () => (await import('./openapi/openapi.js')).importOpenApi,
  },
  {
    name: 'har',
    takes: ['hosts'],
    recognises: ({ log }) => isMap(log) && 'entries' in log,
    load: async () => (await import('./har/har.js')).importHar,
  },
];
