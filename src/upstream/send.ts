import type { ClientRequest, IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { codeOf } from '../config/user-error.js';
import type { Exchange } from '../http/exchange.js';
import type { HeaderList } from '../http/headers.js';
import { proxyAuthorization } from './company-proxy.js';
import type { Connections } from './connections.js';
import { refusedByProxy, timedOut, unreachable, type Way } from './failures.js';
import { type Outgoing, openRequest } from './open-request.js';
import type { Trust } from './trust.js';

export interface Trip extends Way {
  /** The path and query at the target. */
  url: string;
  headers: HeaderList;
  trust: Trust;
  /** Milliseconds of silence before the head. Zero is no limit. */
  timeout: number;
  connections: Connections;
}

export interface Arrival {
  message: IncomingMessage;
  /** The bare connection, after a 101. */
  socket?: Socket;
}

const IDEMPOTENT = new Set(['GET', 'HEAD', 'OPTIONS', 'TRACE', 'PUT', 'DELETE']);

async function throughProxy(
  exchange: Exchange,
  trip: Trip,
  proxy: URL,
  pooled: boolean,
): Promise<Outgoing> {
  const { target, url, headers, trust, connections } = trip;
  const outgoing = { server: target, method: exchange.request.method, url, headers, trust };
  if (target.scheme === 'https' || exchange.upgrade) {
    return { ...outgoing, agent: await connections.tunnelled(proxy, trust, pooled) };
  }
  // Many proxies allow CONNECT to port 443 alone, so plain HTTP names its URL in full.
  const scheme = proxy.protocol === 'https:' ? 'https' : 'http';
  const port = Number(proxy.port || (scheme === 'https' ? 443 : 80));
  const login = proxyAuthorization(proxy);
  return {
    ...outgoing,
    server: { scheme, hostname: proxy.hostname, port },
    url: target.origin + url,
    headers: login ? [...headers, 'Proxy-Authorization', login] : headers,
    agent: connections.direct(scheme, trust, pooled),
  };
}

function direct({ request }: Exchange, trip: Trip, pooled: boolean): Outgoing {
  const { target: server, url, headers, trust } = trip;
  const agent = trip.connections.direct(server.scheme, trust, pooled);
  return { server, method: request.method, url, headers, trust, agent };
}

/** The upstream closed an idle connection just as we took it. Nothing was lost or done twice. */
const isStale = ({ request }: Exchange, outgoing: ClientRequest, error: unknown): boolean =>
  outgoing.reusedSocket &&
  ['ECONNRESET', 'EPIPE'].includes(codeOf(error) ?? '') &&
  IDEMPOTENT.has(request.method) &&
  !request.body.present;

function attempt(
  exchange: Exchange,
  trip: Trip,
  outgoing: ClientRequest,
): Promise<Arrival | 'stale' | undefined> {
  const { body, incoming } = exchange.request;
  return new Promise((resolve, reject) => {
    let arrived: IncomingMessage | undefined;
    const fail = (error: Error): void => {
      clearTimeout(timer);
      outgoing.destroy();
      reject(error);
    };
    const arrive = (message: IncomingMessage, socket?: Socket, early?: Buffer): void => {
      clearTimeout(timer);
      arrived = message;
      if (early?.length) socket?.unshift(early);
      if (trip.proxy && message.statusCode === 407) fail(refusedByProxy(trip, 407));
      else resolve(socket ? { message, socket: socket.on('error', () => {}) } : { message });
    };
    const onSilence = (): void => fail(timedOut(trip, trip.timeout));
    const timer = trip.timeout > 0 ? setTimeout(onSilence, trip.timeout) : undefined;

    outgoing.on('response', arrive).on('error', (error) => {
      // Once the head is here, a break shows in the body's stream.
      if (arrived) return;
      clearTimeout(timer);
      if (isStale(exchange, outgoing, error)) resolve('stale');
      else reject(unreachable(trip, error));
    });
    if (exchange.upgrade) outgoing.on('upgrade', arrive);
    else outgoing.on('close', () => arrived || fail(unreachable(trip, 'it switched protocols')));
    if (trip.proxy) {
      outgoing.on('proxyConnect', ({ statusCode }: { statusCode: number }) => {
        if (statusCode !== 200) fail(refusedByProxy(trip, statusCode));
      });
    }
    exchange.onClose(() => {
      clearTimeout(timer);
      resolve(undefined);
      if (!arrived?.complete || !outgoing.writableEnded) outgoing.destroy();
    });

    body.pipe(outgoing);
    // A long upload is no silence.
    if (body.present) incoming.on('data', () => arrived || timer?.refresh());
  });
}

/** Sends the request and waits for the answer's head. Gives nothing if the client leaves first. */
export async function send(
  exchange: Exchange,
  trip: Trip,
  pooled = !exchange.upgrade,
): Promise<Arrival | undefined> {
  const outgoing = trip.proxy
    ? await throughProxy(exchange, trip, trip.proxy, pooled)
    : direct(exchange, trip, pooled);
  if (exchange.closed) return undefined;
  const outcome = await attempt(exchange, trip, openRequest(outgoing));
  return outcome === 'stale' ? send(exchange, trip, false) : outcome;
}
