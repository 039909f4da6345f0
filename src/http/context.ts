import type { Socket } from 'node:net';

/** What a connection or a protocol knows of a request, by its name in templates and in `when`. */
export const CONTEXT_NAMES = {
  args: 'The arguments of a GraphQL field, or of a SOAP operation.',
  parent: 'The GraphQL object whose field is being resolved.',
  index: 'The place of a message in its stream, from 0.',
  topic: 'The MQTT topic.',
  clientId: 'The id of the MQTT client that published.',
  device: 'The id of a simulated MQTT device.',
  clientCert: "The client's certificate, under mutual TLS.",
};

export type Context = Readonly<{ [Name in keyof typeof CONTEXT_NAMES]?: unknown }>;

export const NO_CONTEXT: Context = Object.freeze({});

// Not a WeakMap, since HTTP/2 shows each request a proxy of the socket.
const CONTEXT = Symbol('context');

export const contextOn = (socket: Socket | undefined): Context =>
  (socket as { [CONTEXT]?: Context } | undefined)?.[CONTEXT] ?? NO_CONTEXT;

/** For all the requests on a connection. */
export function setContext(socket: Socket, context: Context): void {
  Object.assign(socket, { [CONTEXT]: context });
}
