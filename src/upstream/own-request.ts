import type { IncomingMessage } from 'node:http';
import { brief } from '../config/json.js';
import { applyChanges, type HeaderChanges, headerValue } from '../http/headers.js';
import { HttpError } from '../http/http-error.js';
import type { MockRequest } from '../http/request.js';
import { type ProxySetting, proxyFor } from './company-proxy.js';
import { refusedByProxy, timedOut, unreachable } from './failures.js';
import { openRequest } from './open-request.js';
import { route, type Trip } from './route.js';
import { targetAt } from './target.js';

/** A request that a mock makes itself. Only a plain read follows redirects. */
export interface OwnRequest {
  url: string;
  /** The request that gave rise to it. */
  cause: MockRequest;
  method?: string | undefined;
  headers?: HeaderChanges | undefined;
  body?: Buffer | undefined;
  /** Of the body, unless `headers` name another. */
  type?: string | undefined;
  /** In place of the mapping's. Zero is no limit. */
  timeout?: number;
  /** The setting that names the server, for errors. Default: `url`. */
  key?: string;
  signal?: AbortSignal | undefined;
}

export interface Fetched {
  url: URL;
  code: number;
  body: IncomingMessage;
}

type Means = Pick<Trip, 'trust' | 'timeout' | 'connections'> & { proxy: ProxySetting };

const MAX_REDIRECTS = 5;
const MAX_DEPTH = 5;

/** Without the login and the query, which may hold secrets. */
export const shownUrl = ({ origin, pathname }: URL): string => origin + pathname;

function parseUrl(text: string, base?: URL): URL {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw new HttpError(502, `"${brief(text)}" is no http:// or https:// URL. Correct "url".`);
}

/** A mock may call another, but not without end. */
function depthAfter(cause: MockRequest): string {
  const depth = Math.max(0, Number(cause.header('x-mockover-depth')) || 0);
  if (depth < MAX_DEPTH) return String(depth + 1);
  throw new HttpError(
    508,
    `Mocks have called each other ${MAX_DEPTH} times in a row. Check "url".`,
  );
}

function tripTo(url: URL, own: OwnRequest, means: Means): Trip {
  const target = targetAt(url);
  const usual = ['Host', target.host, 'User-Agent', 'mockover'];
  usual.push('X-Mockover-Depth', depthAfter(own.cause));
  // A call to one of our own mocks stays in its scope.
  if (own.cause.scope && url.origin === own.cause.origin)
    usual.push('X-Mockover-Scope', own.cause.scope);
  if (target.authorization) usual.push('Authorization', target.authorization);
  if (own.body) usual.push('Content-Length', String(own.body.length));
  if (own.type) usual.push('Content-Type', own.type);
  return {
    ...means,
    timeout: own.timeout ?? means.timeout,
    target,
    key: own.key ?? 'url',
    proxy: proxyFor(target, means.proxy),
    method: own.method ?? 'GET',
    url: url.pathname + url.search,
    headers: own.headers ? applyChanges(usual, own.headers) : usual,
  };
}

async function attempt(trip: Trip, { body, signal }: OwnRequest): Promise<IncomingMessage> {
  // A connection of its own, since one from the pool may have gone stale.
  const outgoing = openRequest(await route(trip, false));
  return new Promise((resolve, reject) => {
    const fail = (error: unknown): void => {
      outgoing.destroy();
      reject(error);
    };
    const onAbort = (): void => fail(signal?.reason);
    signal?.addEventListener('abort', onAbort);
    outgoing
      .setTimeout(trip.timeout, () => fail(timedOut(trip, trip.timeout)))
      .on('error', (error) => fail(unreachable(trip, error)))
      .on('proxyConnect', ({ statusCode }: { statusCode: number }) => {
        if (statusCode !== 200) fail(refusedByProxy(trip, statusCode));
      })
      .on('response', (message) => resolve(message.on('error', () => {})))
      .on('close', () => {
        signal?.removeEventListener('abort', onAbort);
        reject(unreachable(trip, 'it gave no answer'));
      })
      .end(body);
    if (signal?.aborted) onAbort();
  });
}

export async function sendOwn(own: OwnRequest, means: Means): Promise<Fetched> {
  let url = parseUrl(own.url);
  for (let redirects = 0; ; redirects++) {
    const body = await attempt(tripTo(url, own, means), own);
    const [code, location] = [body.statusCode ?? 0, headerValue(body.rawHeaders, 'location')];
    const follows = code >= 300 && code < 400 && !own.method && redirects < MAX_REDIRECTS;
    if (!follows || !location) return { url, code, body };
    body.destroy();
    url = parseUrl(location, url);
  }
}
