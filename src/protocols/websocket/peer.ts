import type { WebSocket } from 'ws';
import type { Closing, FrameConfig, WebSocketConfig } from '../../config/schema/websocket.js';
import { HttpError } from '../../http/http-error.js';
import type { Delivery } from '../../responses/kind.js';
import type { Conversation } from '../conversation.js';
import { type Frame, frameOf } from './frames.js';

/** A message that is decided, and still to be sent. */
export interface Outgoing {
  config: FrameConfig;
  delivery: Delivery;
}

const FAILED = { code: 1011, reason: "The mock failed. See Mockover's log." };
const TOO_BIG = { code: 1009, reason: "The message is past a limit. See Mockover's log." };
/** What may wait for a client that reads nothing, before it is dropped. */
const MAX_BACKLOG = 64 * 1024 * 1024;

/** One connected client. `room` holds the clients on its path, and it among them. */
export class Peer {
  readonly #idle: NodeJS.Timeout | undefined;

  constructor(
    readonly socket: WebSocket,
    readonly conversation: Conversation,
    private readonly room: ReadonlySet<Peer>,
    { heartbeat, 'idle-timeout': idle }: WebSocketConfig,
  ) {
    if (idle) this.#idle = conversation.after(idle, () => this.close({ reason: 'Idle timeout' }));
    if (heartbeat) this.#beat(heartbeat === true ? {} : heartbeat);
  }

  note(direction: 'in' | 'out', { bytes, isBinary }: Frame): void {
    this.#idle?.refresh();
    this.conversation.record(direction, bytes, isBinary ? 'binary' : undefined);
  }

  /** Resolves once this client has taken the frame. Nobody waits for the others. */
  async send(frame: Frame, to: FrameConfig['to'] = 'sender'): Promise<void> {
    if (to !== 'sender') for (const peer of this.room) if (peer !== this) void peer.#write(frame);
    if (to !== 'others') await this.#write(frame);
  }

  /** Sends each after its own delay. */
  async sendAll(messages: Outgoing[]): Promise<void> {
    for (const { config, delivery } of messages) {
      if (!(await this.conversation.wait(config.delay))) return;
      await this.send(frameOf(config, await this.conversation.collect(delivery)), config.to);
    }
  }

  close({ code = 1000, reason }: Closing): void {
    this.socket.close(code, reason);
    this.conversation.end();
  }

  fail = (error: unknown): void => {
    if (this.conversation.isOver) return;
    this.conversation.report(error);
    const isRefusal = error instanceof HttpError && error.statusCode === 413;
    this.close(isRefusal ? TOO_BIG : FAILED);
  };

  #write(frame: Frame): Promise<void> | undefined {
    const { socket } = this;
    if (socket.bufferedAmount > MAX_BACKLOG) this.#drop('the client stopped reading');
    if (socket.readyState !== socket.OPEN) return undefined;
    this.note('out', frame);
    return new Promise((done) =>
      socket.send(frame.bytes, { binary: frame.isBinary }, () => done()),
    );
  }

  #beat({
    interval = 30_000,
    timeout = 10_000,
  }: Exclude<WebSocketConfig['heartbeat'], boolean | undefined>): void {
    let deadline: NodeJS.Timeout | undefined;
    const forgive = (): void => {
      clearTimeout(deadline);
      deadline = undefined;
    };
    const ping = this.conversation.after(interval, () => {
      this.socket.ping();
      deadline ??= setTimeout(() => this.#drop('no pong came in time'), timeout);
      ping.refresh();
    });
    this.socket.on('pong', forgive);
    this.conversation.ending.listen(forgive);
  }

  #drop(why: string): void {
    this.conversation.exchange?.note(`${why}, so the WebSocket was dropped`);
    this.socket.terminate();
  }
}
