import type { Address } from '../config/address.js';
import type { Located, Place } from '../config/place.js';
import type { MappingConfig } from '../config/schema/mapping.js';
import type { Exchange } from '../http/exchange.js';
import { applyChanges, type HeaderList, headerChanges, withoutHeaders } from '../http/headers.js';
import type { MockRequest } from '../http/request.js';
import { type ProxySetting, proxyFor } from './company-proxy.js';
import type { Connections } from './connections.js';
import { refuseLoop } from './loops.js';
import type { Fetched, OwnRequest } from './own-request.js';
import type { Reply } from './relay.js';
import { requestHeaders } from './request-headers.js';
import { responseHead } from './response-headers.js';
import { compileTarget, type Target, type TargetOf } from './target.js';
import { compileTrust } from './trust.js';
import { type Rewrite, WayBack } from './way-back.js';

/** Where one request goes, and how it differs from what the client sent. */
export interface Course {
  to: TargetOf;
  rewrite?: Rewrite | undefined;
  method?: string | undefined;
  /** In place of the client's. `editHeaders` must describe it. */
  body?: Buffer;
  editHeaders?: ((headers: HeaderList, request: MockRequest) => HeaderList) | undefined;
}

/** A mapping's way to real servers. */
export interface Upstream {
  /** To the mapping's `to`, if it has one. */
  course: Course | undefined;
  /** Compiles another upstream for the same mapping. */
  target(to: Address, place: Place): TargetOf;
  /** Resolves at the answer's head, or to nothing if the client leaves. Throws an `HttpError`. */
  fetch(exchange: Exchange, course: Course): Promise<Reply | undefined>;
  /** A request of our own, under the mapping's trust and proxy. Throws an `HttpError`. */
  request(own: OwnRequest): Promise<Fetched>;
}

/** Fetches an answer and passes it on. `onReply` sees it first. */
export type Pass = (
  exchange: Exchange,
  course: Course,
  onReply?: (reply: Reply) => void,
) => Promise<void>;

export interface UpstreamSetting {
  connections: Connections;
  proxy: ProxySetting;
  /** Unique to this mapping in this server. */
  hop: string;
}

/** Loaded for the first forwarded request, since http-proxy brings all of TLS and HTTP/2. */
let sending: typeof import('./send.js') | undefined;

const DEFAULT_TIMEOUT = 60_000;

const CONDITIONS = new Set(['if-none-match', 'if-modified-since', 'if-range', 'range']);

/** Asks for the whole current answer, whatever the client has cached. Writes keep their guards. */
export const unconditional = (course: Course): Course => ({
  ...course,
  editHeaders(sent, request) {
    const headers = course.editHeaders?.(sent, request) ?? sent;
    return request.isRead ? withoutHeaders(headers, CONDITIONS) : headers;
  },
});

/** The path and query that the target is asked for. */
export function urlAt(target: Target, request: MockRequest, rewrite?: Rewrite): string {
  const path = rewrite?.(request.path);
  if (path === undefined) return request.url === '*' ? '*' : target.basePath + request.url;
  const search = path.includes('?') ? request.search.replace('?', '&') : request.search;
  return target.basePath + path + search;
}

export function compileUpstream(
  { value: mapping, place }: Located<MappingConfig>,
  { connections, proxy, hop }: UpstreamSetting,
): Upstream {
  const settings = mapping.upstream ?? {};
  const trust = compileTrust(settings, place.at('upstream'));
  const changes = headerChanges(settings.headers);
  const changesBack = headerChanges(settings['response-headers']);
  const preserved = new Set(settings['preserve-headers']?.map((name) => name.toLowerCase()));
  const timeout = settings.timeout ?? DEFAULT_TIMEOUT;
  const rules = {
    preserveHost: settings['preserve-host'] ?? false,
    // An upstream that does its own CORS must see who is really asking.
    preserveOrigin: settings['preserve-origin'] ?? mapping.cors === false,
    hop,
  };

  return {
    course: mapping.to && { to: compileTarget(mapping.to, mapping.from, place.at('to')) },
    target: (to, at) => compileTarget(to, mapping.from, at),
    request: async (own) =>
      (await import('./own-request.js')).sendOwn(own, { trust, timeout, connections, proxy }),
    async fetch(exchange, { to, rewrite, method = exchange.request.method, body, editHeaders }) {
      const { request } = exchange;
      refuseLoop(request, hop);
      const target = to(request);
      let headers = applyChanges(requestHeaders(request, target, rules), changes);
      if (editHeaders) headers = editHeaders(headers, request);
      if (exchange.upgrade) {
        headers = [...headers, 'Connection', 'Upgrade', 'Upgrade', request.header('upgrade') ?? ''];
      }
      const url = urlAt(target, request, rewrite);
      const via = proxyFor(target, proxy);
      const trip = {
        target,
        proxy: via,
        method,
        body,
        url,
        headers,
        trust,
        timeout,
        connections,
      };

      sending ??= await import('./send.js');
      const arrival = await sending.send(exchange, trip);
      if (!arrival) return undefined;
      const { message, socket } = arrival;
      const way = new WayBack(request, target, rewrite);
      const head = responseHead(message, way, exchange, preserved);
      head.headers = applyChanges(head.headers, changesBack);
      return { target, head, body: message, socket };
    },
  };
}
