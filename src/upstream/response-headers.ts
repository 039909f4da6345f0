import type { IncomingMessage } from 'node:http';
import type { Exchange } from '../http/exchange.js';
import type { Head } from '../http/head.js';
import { editHeaders, hopByHopOf } from '../http/headers.js';
import { localCookie } from './cookies.js';
import type { WayBack } from './way-back.js';

type Edit = (value: string, way: WayBack, exchange: Exchange) => string | undefined;

const drop: Edit = () => undefined;

const location: Edit = (value, way, exchange) => {
  if (way.target.scheme === 'http' && value.startsWith(`https://${way.target.host}/`)) {
    exchange.hint(`${way.target.origin} redirects to HTTPS. Write https:// in "to".`);
  }
  return way.url(value);
};

const EDITS = new Map<string, Edit>([
  ['set-cookie', localCookie],
  ['location', location],
  ['content-location', (value, way) => way.url(value)],
  ['link', (value, way) => value.replace(/(?<=(?:^|,)\s*<)[^>]*/g, (url) => way.url(url))],
  // These would bind every port of localhost to HTTPS, or to the upstream's HTTP/3.
  ['strict-transport-security', drop],
  ['alt-svc', drop],
  // The upstream may be another Mockover.
  ['x-mockover-served-by', drop],
  ['x-mockover-mock', drop],
]);

/** The upstream's status and headers as the client gets them. */
export function responseHead(
  { statusCode = 502, statusMessage = '', rawHeaders }: IncomingMessage,
  way: WayBack,
  exchange: Exchange,
  preserved: ReadonlySet<string>,
): Head {
  const hopByHop = hopByHopOf(rawHeaders);
  const headers = editHeaders(rawHeaders, (name, value) => {
    if (hopByHop.has(name)) return undefined;
    const edit = EDITS.get(name);
    return edit && !preserved.has(name) ? edit(value, way, exchange) : value;
  });
  const reason = /^[\t\x20-\x7e\x80-\xff]+$/.test(statusMessage) ? statusMessage : undefined;
  return { code: statusCode, reason, headers };
}
