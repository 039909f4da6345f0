import type { Format } from '../config/format.js';
import { isMap } from '../config/json.js';

/** Every format that can be served, included or imported. Each is loaded when a file needs it. */
export const FORMATS: Format[] = [
  {
    name: 'har',
    takes: ['hosts'],
    recognises: ({ log }) => isMap(log) && 'entries' in log,
    load: async () => (await import('./har/har.js')).importHar,
  },
];
