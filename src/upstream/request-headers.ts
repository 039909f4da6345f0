import { hopByHopOf } from '../http/headers.js';
import type { MockRequest } from '../http/request.js';
import { HOP_HEADER } from './loops.js';
import type { Target } from './target.js';

export interface RequestRules {
  preserveHost: boolean;
  preserveOrigin: boolean;
  /** Marks the request, so that a loop is noticed. */
  hop: string;
}

// The listener has already answered `Expect`. The others are rebuilt, or meant for us.
const NOT_COPIED = new Set(['host', 'expect', 'x-mockover-scope', 'x-mockover-scenario']);

function pointedAt(target: Target, request: MockRequest, lower: string, value: string): string {
  if (lower === 'origin') return target.origin;
  // Servers compare this with `Origin`, so the two must tell the same story.
  if (lower === 'sec-fetch-site') return value === 'none' ? value : 'same-origin';
  if (lower !== 'referer') return value;
  return value.replace(/^https?:\/\/[^/?#]*/i, (origin) =>
    origin === request.origin ? target.origin + target.basePath : target.origin,
  );
}

/** The client's headers as they go upstream: in their order and spelling, minus the hop's own. */
export function requestHeaders(
  request: MockRequest,
  target: Target,
  rules: RequestRules,
): string[] {
  const { headers } = request;
  const hopByHop = hopByHopOf(headers);
  const sent = ['Host', rules.preserveHost ? request.host : target.host];
  for (let at = 0; at < headers.length; at += 2) {
    const [name, value] = [headers[at] as string, headers[at + 1] as string];
    const lower = name.toLowerCase();
    if (name[0] === ':' || NOT_COPIED.has(lower)) continue;
    if (hopByHop.has(lower) && lower !== 'content-length') continue;
    sent.push(name, rules.preserveOrigin ? value : pointedAt(target, request, lower, value));
  }
  if (target.authorization && request.header('authorization') === undefined) {
    sent.push('Authorization', target.authorization);
  }
  // Node frames a body by itself only for some methods, and DELETE is not among them.
  if (request.body.present && request.header('content-length') === undefined) {
    sent.push('Transfer-Encoding', 'chunked');
  }
  sent.push(HOP_HEADER, rules.hop);
  return sent;
}
