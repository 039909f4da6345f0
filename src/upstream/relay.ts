import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { messageOf } from '../config/user-error.js';
import type { Exchange } from '../http/exchange.js';
import type { Head } from '../http/head.js';
import { headerValue } from '../http/headers.js';
import { HttpError } from '../http/http-error.js';
import type { Target } from './target.js';
import { tunnel } from './tunnel.js';

/** The upstream's answer, with its head already made fit for the client. */
export interface Reply {
  target: Target;
  head: Head;
  body: IncomingMessage;
  /** The bare connection, after a 101. */
  socket: Socket | undefined;
}

function streamBody(exchange: Exchange, { head, body }: Reply): void {
  const sized = headerValue(head.headers, 'content-length') !== undefined;
  if (sized && body.complete) {
    // All of it came with the head, as most answers do: one write, and no pipe to set up.
    exchange.send(head, body.read() ?? undefined);
    body.resume();
    return;
  }
  body.once('end', () => {
    if (body.rawTrailers.length === 0 || exchange.closed) return;
    exchange.addTrailers(body.rawTrailers);
  });
  exchange.stream(head, body);
}

/** Passes the upstream's answer on, byte for byte. */
export function relay(exchange: Exchange, reply: Reply): void {
  try {
    if (reply.socket) tunnel(exchange, reply, reply.socket);
    else streamBody(exchange, reply);
  } catch (error) {
    (reply.socket ?? reply.body).destroy();
    const what = `an answer that cannot be passed on (${messageOf(error)})`;
    throw new HttpError(502, `The upstream ${reply.target.origin} sent ${what}. See its log.`);
  }
}
