import type { ClientRequest, IncomingMessage } from 'node:http';
import { connect, type Socket, type TcpNetConnectOpts } from 'node:net';
import { type ConnectionOptions, connect as connectSecurely } from 'node:tls';
import type { Scheme } from '../config/address.js';
import { headerValue } from '../http/headers.js';

/** Those of a request's options that say how to connect. */
type Server = Pick<TcpNetConnectOpts, 'host' | 'port' | 'lookup'> &
  Pick<ConnectionOptions, 'servername' | 'secureContext' | 'rejectUnauthorized'>;

interface Connection {
  socket: Socket;
  /** The request that it carries. Without one it is idle. */
  request: (ClientRequest & { res?: IncomingMessage | null }) | undefined;
  /** When an idle connection is no longer to be relied on. */
  expires: number;
}

const MAX_IDLE_TIME = 60_000;
/** For each server. */
const MAX_IDLE = 256;
const MAX_SESSIONS = 100;
/** Time for a request to arrive before the server closes the connection. */
const MARGIN = 1000;
const SWEEP_EVERY = 1000;

/** How long a connection may stay idle after this answer. */
function idleTimeAfter({ rawHeaders }: IncomingMessage): number {
  const hint = headerValue(rawHeaders, 'keep-alive');
  const seconds = hint && /\btimeout=(\d+)/i.exec(hint)?.[1];
  return seconds ? Math.min(Number(seconds) * 1000 - MARGIN, MAX_IDLE_TIME) : MAX_IDLE_TIME;
}

/**
 * An agent for `http.request` that keeps connections alive. Node's own spends a seventh of a forwarded
 * request on queues, limits and a timer for each socket, and we need none of those.
 */
export class Pool {
  readonly keepAlive = true;
  readonly protocol: string;
  readonly #open = new Set<Connection>();
  /** By server, with the last used at the end. */
  readonly #idle = new Map<string, Connection[]>();
  readonly #sessions = new Map<string, Buffer>();
  #sweeper: NodeJS.Timeout | undefined;

  constructor(scheme: Scheme) {
    this.protocol = `${scheme}:`;
  }

  addRequest(request: ClientRequest, server: Server): void {
    const name = `${server.host} ${server.port}`;
    const kept = this.#take(name);
    const connection = kept ?? this.#connect(name, server);
    connection.request = request;
    request.reusedSocket = kept !== undefined;
    request.onSocket(connection.socket.ref());
  }

  destroy(): void {
    for (const { socket } of this.#open) socket.destroy();
  }

  #take(name: string): Connection | undefined {
    const idle = this.#idle.get(name);
    for (let last = idle?.pop(); last; last = idle?.pop()) {
      if (last.socket.writable && last.expires > performance.now()) return last;
      last.socket.destroy();
    }
    return undefined;
  }

  #release(name: string, connection: Connection): void {
    const { socket, request } = connection;
    connection.request = undefined;
    const idle = this.#idle.get(name) ?? [];
    const time = request?.shouldKeepAlive && request.res ? idleTimeAfter(request.res) : 0;
    if (time <= 0 || !socket.writable || idle.length >= MAX_IDLE) return void socket.destroy();
    connection.expires = performance.now() + time;
    socket.unref();
    if (idle.push(connection) === 1) this.#idle.set(name, idle);
  }

  #connect(name: string, server: Server): Connection {
    const { host, port, lookup } = server;
    const socket =
      this.protocol === 'https:' ? this.#secure(name, server) : connect({ host, port, lookup });
    const connection: Connection = { socket, request: undefined, expires: 0 };
    this.#open.add(connection);
    this.#sweeper ??= setInterval(() => this.#sweep(), SWEEP_EVERY).unref();
    socket
      .setNoDelay()
      .setKeepAlive(true, 1000)
      // A request says this when it has been sent and its answer has been read.
      .on('free', () => this.#release(name, connection))
      // Bytes that nobody asked for would be taken for the next request's answer.
      .on('data', () => connection.request || socket.destroy())
      .on('error', () => this.#sessions.delete(name))
      .on('close', () => this.#forget(name, connection));
    return connection;
  }

  #secure(name: string, server: Server): Socket {
    const { host, port, lookup, servername, secureContext, rejectUnauthorized } = server;
    const session = this.#sessions.get(name);
    const options = { host, port, lookup, servername, secureContext, rejectUnauthorized, session };
    return connectSecurely(options).on('session', (next) => {
      if (this.#sessions.size >= MAX_SESSIONS) this.#sessions.clear();
      this.#sessions.set(name, next);
    });
  }

  #forget(name: string, connection: Connection): void {
    const others = this.#idle.get(name)?.filter((one) => one !== connection);
    if (others?.length) this.#idle.set(name, others);
    else this.#idle.delete(name);
    this.#open.delete(connection);
    if (this.#open.size > 0) return;
    clearInterval(this.#sweeper);
    this.#sweeper = undefined;
  }

  #sweep(): void {
    const now = performance.now();
    for (const { socket, request, expires } of this.#open) {
      if (!request && expires <= now) socket.destroy();
    }
  }
}
