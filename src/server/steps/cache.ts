import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import picomatch from 'picomatch';
import type { Exchange } from '../../http/exchange.js';
import { type Head, isEventStream } from '../../http/head.js';
import { editHeaders, headerTokens, headerValue } from '../../http/headers.js';
import type { MockRequest } from '../../http/request.js';
import { decodePath } from '../../matching/canonical-path.js';
import type { Reply } from '../../upstream/relay.js';
import { type Pass, unconditional } from '../../upstream/upstream.js';
import type { ServerSetting } from '../setting.js';

interface Entry {
  /** The origin and path, for dropping it after a write. */
  resource: string;
  /** What the request had in the headers that the answer varies by. */
  variant: string;
  head: Head;
  body: Buffer;
}

// Any header may be a credential, so all but these tell one caller's entry from another's.
const IMPERSONAL =
  /^(?::.*|sec-.*|if-.*|user-agent|referer|connection|keep-alive|cache-control|pragma|priority|dnt|upgrade-insecure-requests|traceparent|tracestate|baggage|sentry-trace|x-(?:request|correlation)-id)$/;
const WRITES = new Set(['POST', 'PUT', 'PATCH', 'DELETE']);
/** For the key, the head and the bookkeeping. */
const ENTRY_OVERHEAD = 1024;

const stores = new WeakMap<ServerSetting, LRUCache<string, Entry>>();

/** One store for all mappings, so that `max-size` bounds them together. */
function storeOf(setting: ServerSetting): LRUCache<string, Entry> {
  const config = setting.config['cache-config'];
  const store =
    stores.get(setting) ??
    new LRUCache<string, Entry>({
      maxSize: config?.['max-size'] ?? 100 * 1024 * 1024,
      ttl: Math.ceil(config?.['expiration-time'] ?? 30 * 60_000),
      sizeCalculation: ({ head, body }) =>
        body.length + head.headers.join('').length + ENTRY_OVERHEAD,
    });
  stores.set(setting, store);
  return store;
}

function keyOf({ mapping, request }: Exchange): string {
  const personal = editHeaders(request.headers, (name, value) =>
    IMPERSONAL.test(name) ? undefined : value,
  );
  const facts = [mapping, request.method, request.origin, request.url, personal];
  return createHash('sha256')
    .update(JSON.stringify(facts))
    .update(request.body.bytes)
    .digest('hex');
}

const variantOf = (request: MockRequest, { headers }: Head): string =>
  JSON.stringify(headerTokens(headers, 'vary').map((name) => request.headerValues(name)));

const isStorable = (head: Head): boolean =>
  head.code >= 200 &&
  head.code < 300 &&
  !isEventStream(head) &&
  headerValue(head.headers, 'set-cookie') === undefined &&
  !headerTokens(head.headers, 'vary').includes('*');

/** Keeps a copy of a body as it streams by, unless it grows past `limit` or breaks off. */
function copyBody({ body }: Reply, limit: number, keep: (whole: Buffer) => void): void {
  let chunks: Buffer[] | undefined = [];
  let size = 0;
  body.on('data', (chunk: Buffer) => {
    size += chunk.length;
    if (size > limit) chunks = undefined;
    chunks?.push(chunk);
  });
  body.once('end', () => chunks && keep(Buffer.concat(chunks)));
}

/** Answers repeated requests for the paths in `globs` from memory. */
export function cached(pass: Pass, globs: string[], setting: ServerSetting): Pass {
  const store = storeOf(setting);
  const methods = setting.config['cache-config']?.methods ?? ['GET'];
  const isCached = picomatch(
    globs.map((glob) => glob.replace(/^\/?/, '/')),
    { dot: true },
  );
  const forget = (resource: string): void => {
    const stale = [...store.entries()].filter(([, entry]) => entry.resource === resource);
    for (const [key] of stale) store.delete(key);
  };

  return async (exchange, course) => {
    const { request } = exchange;
    if (!isCached(decodePath(request.path))) return pass(exchange, course);
    const resource = request.origin + request.path;
    if (!methods.includes(request.method)) {
      return pass(exchange, course, () => WRITES.has(request.method) && forget(resource));
    }
    await request.body.load(setting.limits.requestBody);
    const isPlain =
      request.body.status === 'loaded' && !exchange.upgrade && !request.header('range');
    if (!isPlain) return pass(exchange, course);

    const key = keyOf(exchange);
    const entry = store.get(key);
    if (entry && entry.variant === variantOf(request, entry.head)) {
      exchange.servedBy = 'cache';
      return exchange.send(entry.head, entry.body);
    }
    return pass(exchange, unconditional(course), (reply) => {
      const { head } = reply;
      if (!isStorable(head)) return;
      const variant = variantOf(request, head);
      copyBody(reply, store.maxSize, (body) => store.set(key, { resource, variant, head, body }));
    });
  };
}
