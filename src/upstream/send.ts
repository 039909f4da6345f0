import type { ClientRequest, IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { codeOf } from '../config/user-error.js';
import type { Exchange } from '../http/exchange.js';
import { refusedByProxy, timedOut, unreachable } from './failures.js';
import { openRequest } from './open-request.js';
import { route, type Trip } from './route.js';

export interface Arrival {
  message: IncomingMessage;
  /** The bare connection, after a 101. */
  socket?: Socket;
}

const IDEMPOTENT = new Set(['GET', 'HEAD', 'OPTIONS', 'TRACE', 'PUT', 'DELETE']);

/** The upstream closed an idle connection just as we took it. Nothing was lost or done twice. */
const isStale = (
  { request }: Exchange,
  trip: Trip,
  outgoing: ClientRequest,
  error: unknown,
): boolean =>
  outgoing.reusedSocket &&
  ['ECONNRESET', 'EPIPE'].includes(codeOf(error) ?? '') &&
  IDEMPOTENT.has(trip.method) &&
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
      if (isStale(exchange, trip, outgoing, error)) resolve('stale');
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

    if (trip.body) outgoing.end(trip.body);
    else body.pipe(outgoing);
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
  const routed = route(trip, pooled, exchange.upgrade !== undefined);
  const outgoing = routed instanceof Promise ? await routed : routed;
  if (exchange.closed) return undefined;
  const outcome = await attempt(exchange, trip, openRequest(outgoing));
  return outcome === 'stale' ? send(exchange, trip, false) : outcome;
}
