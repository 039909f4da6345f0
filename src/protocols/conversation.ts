import { type DelayRange, lengthOf } from '../config/duration.js';
import type { MessageConfig } from '../config/schema/message.js';
import { messageOf } from '../config/user-error.js';
import { CarriedExchange, type Collected } from '../http/carried-exchange.js';
import { Ending } from '../http/ending.js';
import type { Exchange } from '../http/exchange.js';
import { blankRequest } from '../http/imagined-request.js';
import type { MockRequest } from '../http/request.js';
import { andThen, type Soon } from '../http/soon.js';
import type { Delivery } from '../responses/kind.js';
import type { Call, Render } from '../state/call.js';
import type { Cue, Feed } from './cues.js';
import type { Stage } from './stage.js';

export type Opening = Pick<Call, 'request' | 'memory' | 'random' | 'exchange'>;

/** One message of a feed. `request` is what it was rendered for. */
export interface Played<Config> {
  config: Config;
  content: Collected;
  index: number;
  request: MockRequest;
}

/**
 * All that happens after a mock has been chosen, in a protocol where more happens than one answer.
 * Each message is decided as a request is, in a transaction of its own, and every timer ends with
 * the conversation.
 */
export class Conversation {
  readonly ending = new Ending();
  /** Whether it was ended by a reload, a reset or the server's closing. */
  isInterrupted = false;
  readonly request: MockRequest;
  readonly #opening: Opening;
  #hurried = 0;

  /** It ends when the opening's exchange does. */
  constructor(
    { request, memory, random, exchange }: Opening,
    private readonly stage: Pick<Stage, 'transact' | 'retirement' | 'lifetime'>,
    trunk?: Conversation,
  ) {
    this.request = request;
    this.#opening = { request, memory, random, ...(exchange && { exchange }) };
    if (trunk) this.ending.listen(trunk.ending.listen(() => this.end()));
    else exchange?.onClose(() => this.end());
  }

  get exchange(): Exchange | undefined {
    return this.#opening.exchange;
  }

  get isOver(): boolean {
    return this.ending.hasCome;
  }

  /** For a stream. A single answer is left to finish, so that a reload fails no request. */
  interruptible(): this {
    for (const cause of [this.stage.retirement, this.#opening.memory.reset]) {
      const forget = cause.listen(() => {
        this.isInterrupted = true;
        this.end();
      });
      this.ending.listen(forget);
    }
    return this;
  }

  /** A part that may end earlier, as one subscription on a socket does. */
  branch(): Conversation {
    return new Conversation(this.#opening, this.stage, this);
  }

  end(): void {
    this.ending.come();
  }

  /** Starts a timer that goes with the conversation. `refresh` starts it again. */
  after(milliseconds: number, act: () => void): NodeJS.Timeout {
    const timer = setTimeout(() => this.isOver || act(), milliseconds);
    this.ending.listen(() => clearTimeout(timer));
    return timer;
  }

  /** Resolves to false, and early, if the conversation ends meanwhile. */
  wait(delay: DelayRange | undefined): Soon<boolean> {
    if (!delay?.max) {
      // A long stream without waits must not keep the other requests waiting.
      if (++this.#hurried % 64 > 0) return !this.isOver;
      return new Promise((resolve) => setImmediate(() => resolve(!this.isOver)));
    }
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        forget();
        resolve(!this.isOver);
      };
      const timer = setTimeout(finish, Math.ceil(lengthOf(delay, this.#opening.random)));
      const forget = this.ending.listen(finish);
    });
  }

  /** Runs `work` as one transaction. It may run twice, and changes nothing if it throws. */
  decide<Result>(work: Render<Soon<Result>>, request = this.request): Soon<Result> {
    return this.stage.transact(request.scope, (state) =>
      andThen(work({ ...this.#opening, request, state }), (result) => {
        if (this.#opening.memory.reset.hasCome) state.abandon();
        return result;
      }),
    );
  }

  /** What a delivery sends, as a whole. */
  async collect(delivery: Delivery): Promise<Collected> {
    // Ranges and conditions in the real request are not about this part of its answer.
    const carried = new CarriedExchange(blankRequest());
    if (!this.isOver) carried.onClose(this.ending.listen(() => carried.abort()));
    try {
      await delivery(carried);
    } catch (error) {
      carried.abort();
      throw error;
    }
    const answer = await carried.answer;
    if (!answer) throw new Error(carried.notes?.[0] ?? 'a message broke off before its end');
    return answer;
  }

  /** Makes one message now. Nothing if its `when` does not hold. */
  async produce(cue: Cue<unknown>, request = this.request): Promise<Collected | undefined> {
    const delivery = await this.decide(cue.decide, request);
    return delivery && this.collect(delivery);
  }

  /** Makes each message when its time has come, and not before the one before it was taken. */
  async *play<Config extends MessageConfig>(
    { cues, rounds, delayOf }: Feed<Config>,
    { from = 0, about = this.request } = {},
  ): AsyncGenerator<Played<Config>> {
    for (let index = from; index < cues.length * rounds; index++) {
      const delay = delayOf(index, index === from);
      if (!(await this.wait(delay))) return;
      const cue = cues[index % cues.length] as Cue<Config>;
      const request = about.continued({ index });
      const content = await this.produce(cue, request);
      if (this.isOver) return;
      if (content) yield { config: cue.config, content, index, request };
    }
  }

  /** Puts a message into the journal. */
  record(direction: 'in' | 'out', bytes: Buffer, label?: string): void {
    this.exchange?.transcript?.addMessage(direction, bytes, label);
  }

  /** Tells the user of a failure that no HTTP error can carry any more. Gives the sentence. */
  report(error: unknown): string {
    const id = this.exchange?.mockId;
    const reason = messageOf(error).replace(/(?<![.?])$/, '.');
    const sentence = `${id === undefined ? 'A message' : `The mock ${id}`} failed: ${reason}`;
    if (this.isOver) return sentence;
    this.exchange?.note(sentence);
    if (!this.exchange || this.exchange.isOpenEnded) this.stage.lifetime.reports.hint(sentence);
    return sentence;
  }
}
