import { allowsBody, type Head } from '../http/head.js';
import {
  applyChanges,
  type HeaderChanges,
  headerChanges,
  withoutHeaders,
} from '../http/headers.js';
import { compileRewrite } from '../matching/path-rewrite.js';
import { relay } from '../upstream/relay.js';
import { type Course, unconditional } from '../upstream/upstream.js';
import { always, type Kind, type KindSetting } from './kind.js';

const LENGTH = new Set(['content-length']);

/** The real head, with the response's own `code` and `headers` on top. */
export function overlaid(real: Head, code: number | undefined, changes: HeaderChanges): Head {
  const headers = applyChanges(real.headers, changes);
  if (code === undefined || code === real.code) return { ...real, headers };
  const keepsBody = allowsBody(code) && allowsBody(real.code);
  return { code, headers: keepsBody ? headers : withoutHeaders(headers, LENGTH) };
}

/** Where a `forward` or `patch` goes. Reports it if that is nowhere. */
export function courseOf({ response, place, upstream, pattern }: KindSetting): Course | undefined {
  const { to, path, headers } = typeof response.forward === 'object' ? response.forward : {};
  const at = place.at(response.forward ? 'forward' : 'patch');
  const target = to ? upstream.target(to, at.at('to')) : upstream.course?.to;
  if (!target) {
    at.error('there is no upstream to forward to. Give the mapping a "to", or pass --to.', 'key');
    return undefined;
  }
  const changes = headerChanges(headers);
  return {
    to: target,
    rewrite: path === undefined ? undefined : compileRewrite(pattern, path, at.at('path')),
    editHeaders: (sent) => applyChanges(sent, changes),
  };
}

export const forward: Kind = (setting) => {
  const { response, upstream, changes } = setting;
  const plain = courseOf(setting) as Course;
  // A 304 has no body to go with another code.
  const course = response.code === undefined ? plain : unconditional(plain);
  return always(async (exchange) => {
    const reply = await upstream.fetch(exchange, course);
    if (!reply) return;
    exchange.servedBy = 'upstream';
    relay(exchange, { ...reply, head: overlaid(reply.head, response.code, changes) });
  });
};
