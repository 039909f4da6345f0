import type { Socket } from 'node:net';
import {
  type MethodDefinition,
  Server,
  ServerCredentials,
  type ServerDuplexStream,
} from '@grpc/grpc-js';
import type { RunningService } from '../service.js';

/** Any call, whatever its shape, as two streams of encoded messages. */
export type Wire = ServerDuplexStream<Buffer, Buffer>;

/** Takes the calls of one method. */
export interface Handler
  extends Pick<MethodDefinition<Buffer, Buffer>, 'requestDeserialize' | 'responseSerialize'> {
  take(wire: Wire, socket: Socket | undefined): void;
}

export type Router = (path: string) => Handler;

export const MAX_MESSAGE = 256 * 1024 * 1024;

export const untouched = (bytes: Buffer): Buffer => bytes;

/** The connections of one port. The oldest config that is still open answers on them. */
class Line {
  readonly routers: Router[] = [];
  readonly #sockets = new Map<string, Socket>();
  readonly #server = new Server({
    'grpc.enable_channelz': 0,
    'grpc.max_receive_message_length': MAX_MESSAGE,
  });
  readonly #injector = this.#server.createConnectionInjector(ServerCredentials.createInsecure());

  constructor() {
    // grpc-js has no handler for "any other method", so its table is replaced by a look-up.
    Object.assign(this.#server, { handlers: { get: (path: string) => this.#handlerFor(path) } });
  }

  accept(socket: Socket): void {
    const peer = `${socket.remoteAddress}:${socket.remotePort}`;
    this.#sockets.set(peer, socket);
    socket.once('close', () => this.#sockets.delete(peer));
    this.#injector.injectConnection(socket);
  }

  /** Each connection ends when its calls have. */
  close(): void {
    this.#injector.destroy();
  }

  #handlerFor(path: string): object | undefined {
    const handler = this.routers[0]?.(path);
    return (
      handler && {
        path,
        type: 'bidi',
        serialize: handler.responseSerialize,
        deserialize: handler.requestDeserialize,
        func: (wire: Wire) => handler.take(wire, this.#sockets.get(wire.getPeer())),
      }
    );
  }
}

/**
 * Keeps connections through reloads. Asking clients to reconnect would fail the calls that cross
 * that request on the wire.
 */
export class Switchboard {
  readonly #lines = new Map<string, Line>();

  /** `key` names the port. The router takes over when the one before it is closed. */
  open(key: string, router: Router): RunningService {
    const line = this.#lines.get(key) ?? new Line();
    this.#lines.set(key, line);
    line.routers.push(router);
    return {
      accept: (socket) => line.accept(socket),
      close: () => {
        if (!line.routers.includes(router)) return;
        line.routers.splice(line.routers.indexOf(router), 1);
        if (line.routers.length > 0) return;
        this.#lines.delete(key);
        line.close();
      },
    };
  }

  close(): void {
    for (const line of this.#lines.values()) line.close();
  }
}
