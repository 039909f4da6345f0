import type { Server, ServerResponse } from 'node:http';
import { createServer as createHttp2, type Http2Server, type Http2Session } from 'node:http2';
import type { Socket } from 'node:net';
import {
  createServer as createTls,
  type TLSSocket,
  type TlsOptions,
  type Server as TlsServer,
} from 'node:tls';
import { codeOf } from '../config/user-error.js';
import { type Binding, bind } from '../http/bind.js';
import { Exchange } from '../http/exchange.js';
import type { Incoming } from '../http/incoming.js';
import { MockRequest } from '../http/request.js';
import type { RunningService } from '../protocols/service.js';
import { createHttp1 } from './http1.js';

/** What a listener serves. A reload swaps it in one step. */
export interface Site {
  dispatch(exchange: Exchange): void;
  /** Absent where no mapping speaks HTTPS. */
  tls: TlsOptions | undefined;
  /** Under mutual TLS. Gives the reason if a client must be refused. */
  admit: ((socket: TLSSocket) => string | undefined) | undefined;
  /** Takes the connections, where the port speaks another protocol than HTTP. */
  service: RunningService | undefined;
}

const TLS_HANDSHAKE = 0x16;
const HTTP2 = {
  maxSessionMemory: 1000,
  maxHeaderListPairs: 2000,
  maxSendHeaderBlockLength: 256 * 1024,
  settings: { initialWindowSize: 1024 * 1024 },
};
const ignore = (): void => {};

/** One port. It tells HTTP from HTTPS by a connection's first byte. */
export class Listener {
  #binding: Binding | undefined;
  #site: Site | undefined;
  #tls: TlsServer | undefined;
  #http2: Http2Server | undefined;
  readonly #plain: Server;
  readonly #secure: Server;
  readonly #sockets = new Set<Socket>();
  readonly #sessions = new Set<Http2Session>();
  #onEmpty: (() => void) | undefined;

  constructor(private readonly hint: (text: string) => void) {
    const dispatch = (exchange: Exchange): void => this.#site?.dispatch(exchange);
    this.#plain = createHttp1('http', dispatch);
    this.#secure = createHttp1('https', dispatch);
  }

  get port(): number {
    return this.#binding?.port ?? 0;
  }

  async open(addresses: string[], port: number, site: Site): Promise<void> {
    this.serve(site);
    const remedy = 'choose another with "from" or --port';
    this.#binding = await bind(addresses, port, remedy, (socket) => this.#accept(socket));
  }

  serve(site: Site): void {
    if (this.#site !== site) this.#site?.service?.close();
    this.#site = site;
    this.#tls = site.tls && this.#createTls(site.tls);
  }

  /** Stops accepting, and resolves when the open requests have finished. */
  retire(): Promise<void> {
    this.#binding?.close();
    this.#site?.service?.close();
    for (const server of [this.#plain, this.#secure]) {
      server.keepAliveTimeout = 1;
      server.close();
    }
    for (const session of this.#sessions) session.close();
    return new Promise((resolve) => {
      const earlier = this.#onEmpty;
      this.#onEmpty = () => resolve(earlier?.());
      if (this.#sockets.size === 0) resolve();
    });
  }

  /** Stops at once. */
  close(): Promise<void> {
    const retired = this.retire();
    for (const session of this.#sessions) session.destroy();
    for (const socket of this.#sockets) socket.destroy();
    return retired;
  }

  #accept(socket: Socket): void {
    this.#sockets.add(socket);
    socket.on('error', ignore).once('close', () => {
      this.#sockets.delete(socket);
      if (this.#sockets.size === 0) this.#onEmpty?.();
    });
    if (this.#site?.service && !this.#tls) {
      socket.allowHalfOpen = false;
      this.#site.service.accept(socket);
    } else this.#sniff(socket);
  }

  #sniff(socket: Socket): void {
    const leave = (): void => void socket.destroy();
    socket.once('end', leave).once('data', (first: Buffer) => {
      socket.off('end', leave).pause().unshift(first);
      if (first[0] !== TLS_HANDSHAKE && this.#site?.service) {
        this.hint(`A client spoke without TLS to port ${this.port}. Turn TLS on in the client.`);
        socket.destroy();
      } else if (first[0] !== TLS_HANDSHAKE) {
        this.#plain.emit('connection', socket);
        socket.resume();
      } else if (this.#tls) {
        socket.allowHalfOpen = false;
        this.#tls.emit('connection', socket);
      } else {
        this.hint(
          `A client spoke HTTPS to port ${this.port}. Use http://, or write https:// in "from".`,
        );
        socket.destroy();
      }
    });
  }

  #createTls(options: TlsOptions): TlsServer {
    const server = createTls(options, (socket) => {
      const refusal = this.#site?.admit?.(socket);
      if (refusal) {
        this.hint(`A client of port ${this.port} was refused: ${refusal}`);
        return void socket.destroy();
      }
      if (this.#site?.service) return this.#site.service.accept(socket);
      this.#http2 ??= this.#createHttp2();
      (socket.alpnProtocol === 'h2' ? this.#http2 : this.#secure).emit('connection', socket);
    });
    return server.on('tlsClientError', (error, socket) => {
      if (/ALERT.*(?:UNKNOWN_CA|CERTIFICATE)/.test(codeOf(error) ?? '')) {
        this.hint('A client does not trust the certificate. Run "mockover cert" for the steps.');
      }
      socket.destroy();
    });
  }

  #createHttp2(): Http2Server {
    const server = createHttp2(HTTP2);
    const onRequest = (request: Incoming, response: ServerResponse): void =>
      this.#site?.dispatch(new Exchange(new MockRequest(request, 'https'), response));
    for (const event of ['request', 'checkExpectation', 'connect']) server.on(event, onRequest);
    return server.on('session', (session) => {
      this.#sessions.add(session);
      session.once('close', () => this.#sessions.delete(session));
    });
  }
}
