import type { App } from '../../app/app.js';
import type { Exchange } from '../../http/exchange.js';

/** What the serving command prints, in one of its formats. */
export interface Log {
  started(app: App, isReload: boolean): void;
  exchange(exchange: Exchange, debug: boolean): void;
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
