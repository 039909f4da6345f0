import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatDuration } from '../config/duration.js';
import { messageOf } from '../config/user-error.js';
import type { Exchange } from '../http/exchange.js';
import type { WebhookOutcome } from '../http/outcome.js';
import type { Fetched } from './own-request.js';

/** What a webhook is, for the log. */
export interface WebhookName {
  /** The exchange that gave rise to it. */
  cause: Exchange;
  method: string;
  url: string;
}

export interface WebhookResult extends WebhookName, WebhookOutcome {}

export interface Webhook extends WebhookName {
  delay: number;
  timeout: number;
  size: number;
  /** False after a reset. */
  isWanted(): boolean;
  send(signal: AbortSignal): Promise<Fetched>;
}

const MAX_WAITING = 1000;
const MAX_WAITING_BYTES = 64 * 1024 * 1024;
const MAX_AT_ONCE = 32;

/** The webhooks that are yet to be answered. Each ends in one report, unless the server closes. */
export class WebhookQueue {
  report: (result: WebhookResult) => void = () => {};
  readonly #closing = new AbortController();
  readonly #turns: (() => void)[] = [];
  readonly #sending = new Set<AbortController>();
  #free = MAX_AT_ONCE;
  #count = 0;
  #bytes = 0;

  constructor() {
    setMaxListeners(0, this.#closing.signal);
  }

  async add({ send, delay, timeout, size, isWanted, ...name }: Webhook): Promise<void> {
    if (this.#count >= MAX_WAITING || this.#bytes + size > MAX_WAITING_BYTES) {
      this.report({
        ...name,
        failure: 'It was dropped, since too many webhooks are waiting.',
        duration: 0,
      });
      return;
    }
    this.#count++;
    this.#bytes += size;
    await sleep(delay, undefined, this.#closing).catch(() => {});
    if (this.#free > 0) this.#free--;
    else await new Promise<void>((resolve) => this.#turns.push(resolve));

    const start = performance.now();
    const outcome =
      !this.#closing.signal.aborted && isWanted() && (await this.#send({ send, timeout }));
    this.#count--;
    this.#bytes -= size;
    const next = this.#turns.shift();
    if (next) next();
    else this.#free++;
    if (outcome && !this.#closing.signal.aborted)
      this.report({ ...name, ...outcome, duration: performance.now() - start });
  }

  close(): void {
    this.#closing.abort();
    for (const one of this.#sending) one.abort();
  }

  async #send({
    send,
    timeout,
  }: Pick<Webhook, 'send' | 'timeout'>): Promise<{ code?: number; failure?: string }> {
    const sending = new AbortController();
    const late = new Error(
      `It had no answer within ${formatDuration(timeout)}. Raise its "timeout".`,
    );
    const timer = setTimeout(() => sending.abort(late), timeout);
    this.#sending.add(sending);
    try {
      const { code, body } = await send(sending.signal);
      body.destroy();
      return { code };
    } catch (error) {
      return { failure: messageOf(error) };
    } finally {
      clearTimeout(timer);
      this.#sending.delete(sending);
    }
  }
}
