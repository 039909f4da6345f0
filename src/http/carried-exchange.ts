import type { ServerResponse } from 'node:http';
import { Writable } from 'node:stream';
import type { Payload } from './body.js';
import { Exchange } from './exchange.js';
import { type HeaderList, headerValue } from './headers.js';
import type { MockRequest } from './request.js';

/** A whole answer, for another protocol to send in its own way. */
export interface Collected extends Payload {
  code: number;
  headers: HeaderList;
}

/** As much of a `ServerResponse` as an exchange uses. */
class Sink extends Writable {
  headersSent = false;
  readonly chunks: Buffer[] = [];

  writeHead(): void {
    this.headersSent = true;
  }

  addTrailers(): void {}

  override _write(chunk: Buffer, _encoding: string, done: () => void): void {
    this.chunks.push(chunk);
    done();
  }
}

/** An exchange with no HTTP connection of its own. What it is sent is collected. */
export class CarriedExchange extends Exchange {
  /** Nothing if the exchange was broken off, or left, before its answer was whole. */
  readonly answer: Promise<Collected | undefined>;

  constructor(request: MockRequest) {
    const sink = new Sink();
    super(request, sink as unknown as ServerResponse);
    this.answer = new Promise((resolve) => {
      sink.once('close', () => {
        const { code = 200, sentHeaders: headers } = this;
        const type = headerValue(headers, 'content-type');
        const bytes = Buffer.concat(sink.chunks);
        resolve(sink.writableFinished ? { code, headers, type, bytes } : undefined);
      });
    });
  }

  override get closed(): boolean {
    return this.response.destroyed;
  }

  /** Also for when the client has gone. */
  override abort(): void {
    this.response.destroy();
  }
}
