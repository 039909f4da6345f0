import { type ServerResponse, STATUS_CODES } from 'node:http';
import { constants, type Http2ServerResponse } from 'node:http2';
import type { Socket } from 'node:net';
import { performance } from 'node:perf_hooks';
import { Readable } from 'node:stream';
import { asBuffer, asShortText, type Bytes } from './bytes.js';
import type { Capture } from './capture.js';
import { allowsBody, forHttp2, type Head, inSafeOrder, isEventStream } from './head.js';
import {
  applyChanges,
  groupHeaders,
  type HeaderChanges,
  type HeaderList,
  JSON_TYPE,
} from './headers.js';
import type { HttpError } from './http-error.js';
import { Outcome, type ServedBy } from './outcome.js';
import type { MockRequest } from './request.js';
import { countSpent } from './spent-chunks.js';
import { throttle } from './throttle.js';

const MAX_NOTES = 100;
const NOTHING = Buffer.alloc(0);

/** Hears of the messages that pass once an exchange has become a conversation. */
export interface Transcript {
  addMessage(direction: 'in' | 'out', bytes: Buffer, label?: string): void;
}

/** One request and its answer. Every answer leaves through here, so each says who served it. */
export class Exchange extends Outcome {
  /** Headers for whatever answer comes, such as those of a rate limit. */
  lastChanges: HeaderChanges | undefined;
  /** The last word on the headers of any answer; CORS sets it. */
  finishHeaders: ((headers: HeaderList) => HeaderList) | undefined;
  bytesPerSecond: number | undefined;
  /** Gets the body as it is sent. */
  capture: Capture | undefined;
  transcript: Transcript | undefined;
  /** Advice about the set-up, worth saying once however many requests give cause. */
  hints: string[] | undefined;
  /** Whether the answer has no foreseeable end, as an event stream has none. */
  isOpenEnded = false;

  constructor(
    readonly request: MockRequest,
    /** For HTTP/2, Node's compatibility object, which has all that is used of it. */
    readonly response: ServerResponse,
    /** The bare connection, if the client asks for a WebSocket. */
    readonly upgrade?: Socket,
  ) {
    super();
  }

  /** Whether the client has gone. */
  get closed(): boolean {
    return (this.#stream ?? this.request.incoming.socket)?.destroyed ?? false;
  }

  get #stream(): Http2ServerResponse['stream'] | undefined {
    return (this.response as unknown as Partial<Http2ServerResponse>).stream;
  }

  note(text: string): void {
    this.notes ??= [];
    if (this.notes.length < MAX_NOTES && !this.notes.includes(text)) this.notes.push(text);
  }

  hint(text: string): void {
    this.hints = [...(this.hints ?? []), text];
  }

  /** Runs `cleanUp` when the answer is complete or the client has gone, whichever is first. */
  onClose(cleanUp: () => void): void {
    if (this.closed) queueMicrotask(cleanUp);
    else (this.#stream ?? this.response).once('close', cleanUp);
  }

  /** Resolves to false, and early, if the client leaves meanwhile. */
  wait(milliseconds: number): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => resolve(!this.closed), Math.ceil(milliseconds));
      this.onClose(() => {
        clearTimeout(timer);
        resolve(false);
      });
    });
  }

  writeHead(head: Head): void {
    const { code, reason } = head;
    const all = this.#headersFor(head);
    if (this.#stream) this.response.writeHead(code, forHttp2(all));
    else this.response.writeHead(code, reason ?? STATUS_CODES[code], all as string[]);
    this.#noteHead(code, all);
  }

  /** For a head that a protocol's library writes. Gives all the headers that it must have. */
  handOver(head: Head): HeaderList {
    this.#noteHead(head.code, this.#headersFor(head));
    return this.sentHeaders;
  }

  addTrailers(trailers: HeaderList): void {
    this.response.addTrailers(this.#stream ? forHttp2(trailers) : groupHeaders(trailers));
  }

  /** Sends a whole answer. The head states the body's length. */
  send(head: Head, body?: Bytes): void {
    if (this.bytesPerSecond && body?.length) {
      this.stream(head, Readable.from([asBuffer(body)]));
      return;
    }
    if (this.closed) return;
    this.writeHead(head);
    if (body && this.#carriesBody(head)) this.#endWith(asShortText(body));
    else this.response.end();
    this.request.discardBody();
  }

  /** Sends the head at once and the body as it comes. If the source breaks, so does the answer. */
  stream(head: Head, source: Readable): void {
    this.onClose(() => {
      source.destroy();
      this.request.discardBody();
    });
    const onBreak = (): void => {
      if (source.readableEnded || this.closed || this.response.writableEnded) return;
      this.note('the body broke off before its end, so the connection was closed');
      this.abort('close');
    };
    source.on('error', onBreak).on('close', onBreak);
    if (this.closed) return;

    this.writeHead(head);
    if (!this.#carriesBody(head)) {
      source.resume();
      this.response.end();
      return;
    }
    // Unlike `flushHeaders`, an empty buffer keeps header bytes past ASCII as they are.
    if (!this.#stream) this.response.write(NOTHING);
    const slowed = this.bytesPerSecond ? source.pipe(throttle(this.bytesPerSecond)) : source;
    if (slowed !== source) this.onClose(() => slowed.destroy());
    slowed.pipe(this.response);
    slowed.on('data', (chunk: Buffer) => {
      // Node 24 would join the pieces of one turn of the loop into one chunk.
      if (!this.#stream && this.response.writableCorked) this.response.uncork();
      countSpent(chunk);
      this.capture?.add(chunk);
    });
    this.isOpenEnded = isEventStream(head);
  }

  /** Answers with one of the product's own errors, or breaks off an answer that has begun. */
  fail(error: HttpError, servedBy: ServedBy = 'error'): void {
    if (this.closed) return;
    if (servedBy === 'error') this.note(error.message);
    if (this.response.headersSent) {
      this.abort('close');
      return;
    }
    this.servedBy = servedBy;
    this.bytesPerSecond = undefined;
    const body = error.toBody(this.request);
    const headers = ['Content-Type', JSON_TYPE, 'Content-Length', String(body.length)];
    this.send({ code: error.statusCode, headers }, body);
  }

  /** Breaks the connection, or under HTTP/2 only this request's stream. */
  abort(how: 'reset' | 'close'): void {
    if (this.#stream) {
      // `close` would end the body cleanly first; an error sends RST_STREAM alone.
      if (this.response.headersSent || how === 'reset') this.#stream.destroy(new Error(how));
      else this.#stream.close(constants.NGHTTP2_CANCEL);
      return;
    }
    const { socket } = this.request.incoming;
    if (how === 'close') socket?.destroySoon();
    // Only the TCP socket under a TLS one can be reset.
    else ((socket as { _parent?: Socket })._parent ?? socket)?.resetAndDestroy();
  }

  #endWith(body: Bytes): void {
    const { response } = this;
    this.capture?.add(body);
    if (this.#stream) return void response.end(body, 'latin1');
    // Under HTTP/1, Node joins a text to the head and sends the two as one piece. `end(body)` would
    // add an empty second piece, and a list of pieces costs a tenth of a mock's time more.
    response.cork();
    response.write(body, 'latin1');
    response.uncork();
    response.end();
  }

  /** A constant mock has one head for all its answers, so what is added to that is kept with it. */
  #headersFor(head: Head): HeaderList {
    const { servedBy, mockId, finishHeaders, lastChanges } = this;
    const { headers, last } = head;
    const isSame =
      last?.headers === headers &&
      last.servedBy === servedBy &&
      last.mockId === mockId &&
      last.finishHeaders === finishHeaders;
    if (isSame && !lastChanges) return last.all;

    const listed = (lastChanges ? applyChanges(headers, lastChanges) : headers).slice();
    listed.push('X-Mockover-Served-By', servedBy);
    if (mockId !== undefined) listed.push('X-Mockover-Mock', mockId);
    const all = inSafeOrder(finishHeaders ? finishHeaders(listed) : listed);
    if (head.isConstant && !lastChanges)
      head.last = { headers, servedBy, mockId, finishHeaders, all };
    return all;
  }

  #noteHead(code: number, headers: HeaderList): void {
    this.code = code;
    this.headSentAt = performance.now();
    this.sentHeaders = headers;
  }

  #carriesBody({ code }: Head): boolean {
    return allowsBody(code) && this.request.method !== 'HEAD';
  }
}
