import { serveForeign, serveImported } from './support.js';

export const fileOf = (mocks, more = {}) => ({ 'mockd.yaml': { version: '1.0', mocks, ...more } });

/** An HTTP mock. A text stands for its path, or for its body. */
export const http = (matcher, response = 'ok', more = {}) => ({
  type: 'http',
  http: {
    matcher: typeof matcher === 'string' ? { path: matcher } : matcher,
    response: typeof response === 'string' ? { statusCode: 200, body: response } : response,
    ...more,
  },
});

/** The file as it is, and what `mockover import` prints for it, must behave alike. */
export const BOTH_WAYS = [
  ['served', serveForeign],
  ['imported', serveImported],
];

export const withoutPlaces = (warnings) => warnings.map((one) => one.replace(/^\S+ /, ''));
