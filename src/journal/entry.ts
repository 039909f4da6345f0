import type { Scheme } from '../config/address.js';
import { hasBody } from '../http/body.js';
import { Capture } from '../http/capture.js';
import type { Exchange } from '../http/exchange.js';
import type { HeaderList } from '../http/headers.js';
import { copyOf, type Outcome } from '../http/outcome.js';

/** What an entry's objects take, beside its texts. */
const OVERHEAD = 1024;

function lengthOf(texts: readonly string[] | undefined): number {
  let length = 0;
  for (const text of texts ?? []) length += text.length;
  return length;
}

/** One exchange, as the journal keeps it. Nothing is decoded or formatted until someone looks. */
export class JournalEntry {
  readonly time = Date.now();
  readonly scheme: Scheme;
  readonly host: string;
  readonly method: string;
  readonly url: string;
  readonly httpVersion: string;
  readonly headers: HeaderList;
  readonly requestBody: Capture | undefined;
  readonly responseBody: Capture;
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
    bodyLimit: number,
  ) {
    const { request } = exchange;
    this.scheme = request.scheme;
    this.host = request.host;
    this.method = request.method;
    this.url = request.url;
    this.httpVersion = request.incoming.httpVersion ?? '1.1';
    this.headers = request.headers;
    this.outcome = exchange;
    this.responseBody = new Capture(bodyLimit, exchange.capture);
    exchange.capture = this.responseBody;
    if (!hasBody(request.incoming)) return;
    this.requestBody = new Capture(bodyLimit);
    request.body.tap(this.requestBody);
  }

  end(): void {
    this.endedAt = performance.now();
    this.outcome = copyOf(this.outcome);
  }

  measure(): number {
    const { sentHeaders, output, notes } = this.outcome;
    const texts =
      lengthOf(this.headers) + lengthOf(sentHeaders) + lengthOf(output) + lengthOf(notes);
    return (
      OVERHEAD + this.url.length + texts + (this.requestBody?.kept ?? 0) + this.responseBody.kept
    );
  }

  stopCapturing(): void {
    this.requestBody?.stop();
    this.responseBody.stop();
  }
}
