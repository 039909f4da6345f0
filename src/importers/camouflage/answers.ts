import { isMap, type JsonMap, jsonIn } from '../../config/json.js';
import { templateOf } from '../translation/handlebars.js';
import { Untranslatable } from '../translation/part.js';
import { option, piecesOf, setting, type Use } from './values.js';

// The helpers that stand for a whole answer, as the keys of our response.

export const file = (use: Use): JsonMap => ({
  file: use.sources.locate(templateOf(piecesOf(option(use, 'path'))), use.place),
});

const FAULTS = new Map([
  ['ERR_EMPTY_RESPONSE', 'close'],
  ['ERR_CONNECTION_RESET', 'reset'],
  ['ERR_INCOMPLETE_CHUNKED_ENCODING', 'truncate'],
  ['ERR_CONTENT_LENGTH_MISMATCH', 'truncate'],
]);

export function fault(use: Use): JsonMap {
  const how = FAULTS.get(setting(use, 'type').toUpperCase());
  if (how) return { fault: how };
  const known = [...FAULTS.keys()].join(', ');
  throw new Untranslatable(use.place, `the type= of "fault" must be one of: ${known}.`);
}

const PROXY_OPTIONS = ['target', 'headers', 'auth', 'ignorePath', 'prependPath', 'changeOrigin'];

function urlOf(target: unknown): URL | undefined {
  const { protocol = 'http', host, hostname = host, port, path = '' } = isMap(target) ? target : {};
  const scheme = String(protocol).replace(':', '');
  const text = hostname ? `${scheme}://${hostname}${port ? `:${port}` : ''}${path}` : target;
  return typeof text === 'string' && URL.canParse(text) ? new URL(text) : undefined;
}

/** `text` holds options of node-http-proxy. */
export function proxy({ place, sources }: Use, text: string | undefined): JsonMap {
  const options = jsonIn(text ?? '');
  const url = isMap(options) && urlOf(options.target);
  if (!url || !/^https?:$/.test(url.protocol))
    throw new Untranslatable(place, '"proxy" needs JSON with a fixed http or https "target".');
  for (const key of Object.keys(options).filter((one) => !PROXY_OPTIONS.includes(one)))
    sources.losses.note(place, `the option "${key}" of "proxy" is ignored.`);

  const base = options.prependPath === false ? '' : url.pathname.replace(/\/$/, '');
  const login = typeof options.auth === 'string' && Buffer.from(options.auth).toString('base64');
  const headers = {
    ...(isMap(options.headers) && options.headers),
    ...(login && { Authorization: `Basic ${login}` }),
  };
  return {
    forward: {
      ...(options.ignorePath ? { to: url.origin, path: base || '/' } : { to: url.origin + base }),
      ...(Object.keys(headers).length > 0 && { headers }),
    },
  };
}
