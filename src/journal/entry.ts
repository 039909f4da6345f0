import { performance } from 'node:perf_hooks';
import type { Protocol, Scheme } from '../config/address.js';
import { hasBody } from '../http/body.js';
import { Capture } from '../http/capture.js';
import type { Context } from '../http/context.js';
import type { Exchange, Transcript } from '../http/exchange.js';
import type { HeaderList } from '../http/headers.js';
import { copyOf, type Outcome } from '../http/outcome.js';
import { MessageLog } from './message-log.js';

/** What an entry's objects take, beside its texts. */
const OVERHEAD = 1024;

function lengthOf(texts: readonly string[] | undefined): number {
  let length = 0;
  for (const text of texts ?? []) length += text.length;
  return length;
}

/** One exchange, as the journal keeps it. Nothing is decoded or formatted until someone looks. */
export class JournalEntry implements Transcript {
  readonly time = Date.now();
  readonly scheme: Scheme;
  readonly host: string;
  readonly method: string;
  readonly url: string;
  readonly httpVersion: string;
  readonly headers: HeaderList;
  readonly context: Context;
  readonly requestBody: Capture | undefined;
  readonly responseBody: Capture;
  /** What the client spoke, if not HTTP. */
  protocol: Protocol | undefined;
  messages: MessageLog | undefined;
  /** The exchange itself while it lasts, and then a copy that lets its connection go. */
  outcome: Outcome;
  endedAt: number | undefined;
  /** The journal's revision at this entry's last change. */
  revision = 0;
  /** The bytes that the journal has counted for it. */
  weight = 0;

  constructor(
    readonly id: number,
    exchange: Exchange,
    private bodyLimit: number,
    private readonly journal?: { update(entry: JournalEntry): void },
  ) {
    const { request } = exchange;
    this.scheme = request.scheme;
    this.host = request.host;
    this.method = request.method;
    this.url = request.url;
    this.httpVersion = request.incoming.httpVersion ?? '1.1';
    this.headers = request.headers;
    this.context = request.context;
    this.outcome = exchange;
    this.responseBody = new Capture(bodyLimit, exchange.capture);
    exchange.capture = this.responseBody;
    if (!hasBody(request.incoming)) return;
    this.requestBody = new Capture(bodyLimit);
    request.body.tap(this.requestBody);
  }

  addMessage(direction: 'in' | 'out', bytes: Buffer, label?: string): void {
    this.messages ??= new MessageLog();
    this.messages.add({ direction, bytes, label }, this.bodyLimit);
    this.journal?.update(this);
  }

  end(): void {
    this.endedAt = performance.now();
    this.outcome = copyOf(this.outcome);
  }

  measure(): number {
    const { sentHeaders, output, notes } = this.outcome;
    const texts =
      lengthOf(this.headers) + lengthOf(sentHeaders) + lengthOf(output) + lengthOf(notes);
    const bodies = (this.requestBody?.kept ?? 0) + this.responseBody.kept;
    return OVERHEAD + this.url.length + texts + bodies + (this.messages?.weight ?? 0);
  }

  stopCapturing(): void {
    this.requestBody?.stop();
    this.responseBody.stop();
    this.bodyLimit = 0;
  }
}
