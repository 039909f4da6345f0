import type { App } from '../../app/app.js';
import type { Exchange } from '../../http/exchange.js';
import type { Reports } from '../../http/lifetime.js';
import type { WebhookResult } from '../../upstream/webhook-queue.js';

/** What the serving command prints, in one of its formats. */
export interface Log {
  started(app: App, isReload: boolean): void;
  exchange(exchange: Exchange, debug: boolean): void;
  webhook(result: WebhookResult): void;
  recorded: Reports['recorded'];
  warning(text: string): void;
  error(text: string): void;
}

export interface Output {
  write(text: string): unknown;
  isTTY?: boolean;
}

export interface Outputs {
  out: Output;
  err: Output;
}
