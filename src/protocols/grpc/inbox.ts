import { PassThrough, Readable } from 'node:stream';
import { stringifyJson } from '../../config/json.js';
import { messageOf } from '../../config/user-error.js';
import { HttpError } from '../../http/http-error.js';
import { decode } from './protos/decode.js';
import { nameOf, type Type } from './protos/library.js';
import type { Wire } from './switchboard.js';

/** A message as JSON text. Throws an `HttpError` if it is not of its type. */
export function jsonOf(type: Type, bytes: Buffer): Buffer {
  try {
    return Buffer.from(stringifyJson(decode(type, bytes)));
  } catch (error) {
    const fault = `The message is no ${nameOf(type)} (${messageOf(error)}).`;
    throw new HttpError(500, `${fault} Give both sides the same protos.`);
  }
}

/** The client's messages. Those that are read to choose a mock are kept, in case none is chosen. */
export class Inbox {
  /** Why the request could not be read. It matters only if no upstream gets the call. */
  failure: unknown;
  readonly #source: AsyncIterator<Buffer>;
  /** Asked for, and not yet taken. */
  readonly #ahead: Promise<Buffer | undefined>[] = [];
  #isTaken = false;
  #isReleased = false;

  constructor(wire: Wire) {
    // A failure is sent by an "error" event, at which an iterator would destroy the unsent answer.
    const messages = wire.pipe(new PassThrough({ objectMode: true, highWaterMark: 1 }));
    wire.once('cancelled', () => messages.destroy());
    this.#source = messages[Symbol.asyncIterator]();
  }

  /** The one message of a call that takes no stream, as JSON. */
  async single(type: Type): Promise<Buffer> {
    const bytes = await this.#peek();
    if (!bytes) this.failure = new HttpError(500, 'The call has no message. Send one.');
    return (bytes && this.#read(type, bytes)) ?? Buffer.alloc(0);
  }

  /** A JSON list of the messages. It asks for them only as far as it is read itself. */
  list(type: Type): Readable {
    return Readable.from(this.#listed(type), { objectMode: false });
  }

  /** Every message from the first on, until the client ends its stream or leaves. */
  async *take(): AsyncGenerator<Buffer> {
    this.#isTaken = true;
    for (;;) {
      const bytes = await (this.#ahead.shift() ?? this.#next());
      if (!bytes) return;
      yield bytes;
    }
  }

  /** A mock has the call, so no message need be kept any more. */
  release(): void {
    this.#isReleased = true;
    this.#ahead.length = 0;
  }

  async *#listed(type: Type): AsyncGenerator<string> {
    yield '[';
    for (let comma = ''; !this.#isTaken; comma = ',') {
      const bytes = await this.#peek();
      const json = bytes && this.#read(type, bytes);
      if (!json) break;
      yield comma + json;
    }
    yield ']';
  }

  #peek(): Promise<Buffer | undefined> {
    const next = this.#next();
    if (!this.#isReleased) this.#ahead.push(next);
    return next;
  }

  #next(): Promise<Buffer | undefined> {
    return this.#source.next().then(
      ({ value }) => value,
      () => undefined,
    );
  }

  #read(type: Type, bytes: Buffer): Buffer | undefined {
    try {
      return jsonOf(type, bytes);
    } catch (error) {
      this.failure = error;
      return undefined;
    }
  }
}
