import { Readable, type Writable } from 'node:stream';
import { decodeText } from '../config/decode-text.js';
import { type JsonMap, looksLikeJson, stringifyJson } from '../config/json.js';
import { MAX_NESTING } from '../config/nesting.js';
import { formatSize } from '../config/size.js';
import { type BodyParser, isYamlType, nestsTooDeep, parserFor } from './bodies/formats.js';
import type { Capture } from './capture.js';
import { decodeContent } from './content-coding.js';
import { charsetOf, headerValue, isJsonType } from './headers.js';
import { HttpError } from './http-error.js';
import type { Incoming } from './incoming.js';
import { readUpTo } from './read-stream.js';
import { countSpent } from './spent-chunks.js';

const EMPTY = Buffer.alloc(0);
// A declaration that can be read as ASCII is not in UTF-16, whatever it says.
const XML_ENCODING = /^<\?xml[^>]*encoding=["'](?!utf-16)([\w-]+)/i;

export function hasBody({ rawHeaders, stream }: Incoming): boolean {
  const length = headerValue(rawHeaders, 'content-length');
  if (length !== undefined) return Number(length) > 0;
  return stream
    ? !stream.endAfterHeaders
    : headerValue(rawHeaders, 'transfer-encoding') !== undefined;
}

/** A whole body or message, and its `Content-Type` if it has one. */
export interface Payload {
  bytes: Buffer;
  type?: string | undefined;
}

/** A request's body: untouched until someone calls `load`, and forwarded as it came either way. */
export class RequestBody {
  /** Whether the request has a body at all. */
  readonly present: boolean;
  status: 'unread' | 'loaded' | 'too-large' | 'too-deep';

  #taken: Buffer[] = [];
  #takenWhole = false;
  #isSpent = false;
  #bytes: Buffer = EMPTY;
  #parser: BodyParser | undefined;
  #text: string | undefined;
  #parsed: { value: unknown } | undefined;

  constructor(private readonly incoming: Incoming) {
    this.present = hasBody(incoming);
    this.status = this.present ? 'unread' : 'loaded';
  }

  /** A body that is all here. It is loaded, unless its type needs a library that is not. */
  static of({ bytes, type }: Payload): RequestBody {
    const rawHeaders = ['Content-Length', String(bytes.length), 'Content-Type', type ?? ''];
    const body = new RequestBody(Object.assign(Readable.from([bytes]), { rawHeaders }));
    body.recall(bytes);
    return body;
  }

  /** Reads and unpacks the body, unless it has more than `limit` bytes, packed or unpacked. */
  async load(limit: number): Promise<void> {
    if (this.status !== 'unread') return;
    this.status = 'too-large';
    if (Number(this.#header('content-length')) > limit) return;
    const { chunks, whole } = await readUpTo(this.incoming, limit);
    [this.#taken, this.#takenWhole] = [chunks, whole];
    if (!whole) return;

    const sent = Buffer.concat(chunks);
    this.#taken = [sent];
    const decoded = await decodeContent(sent, this.incoming.rawHeaders, limit);
    if ('failure' in decoded && decoded.tooLarge) return;
    if (!this.#admit('bytes' in decoded ? decoded.bytes : sent)) return;
    this.#parser = await parserFor(this, this.#header('content-type'));
    this.status = 'loaded';
  }

  /** As `load`, for an answer that cannot do without the body. */
  async require(limit: number): Promise<void> {
    await this.load(limit);
    if (this.status === 'loaded') return;
    const fault =
      this.status === 'too-deep'
        ? `nests more than ${MAX_NESTING} levels deep. Send a flatter one.`
        : `is over ${formatSize(limit)}. Send less, or raise "limits.request-body".`;
    throw new HttpError(413, `The mock needs the request's body, which ${fault}`);
  }

  /** Lets `capture` see the bytes as they are read or thrown away. It reads none itself. */
  tap(capture: Capture): void {
    // Node drops a body unseen if nothing has ever asked for it, which the empty read does.
    this.incoming
      .pause()
      .on('data', (chunk: Buffer) => capture.add(chunk))
      .read(0);
  }

  /** Takes unpacked bytes as the body, without waiting. It stays unread if its format would wait. */
  recall(bytes: Buffer): void {
    if (!this.#admit(bytes)) return;
    const parser = parserFor(this, this.#header('content-type'));
    if (parser instanceof Promise) return;
    this.#parser = parser;
    this.status = 'loaded';
  }

  /** Takes the fields that someone has read from the stream as the parsed body. */
  adopt(fields: JsonMap): void {
    this.#isSpent = this.status !== 'loaded';
    if (this.#isSpent) this.#text = stringifyJson(fields);
    this.#parsed = { value: fields };
    this.status = 'loaded';
  }

  /** Without any `Content-Encoding`. Empty until loaded. */
  get bytes(): Buffer {
    return this.#bytes;
  }

  get text(): string {
    this.#text ??= decodeText(this.#bytes, this.#charset()).text;
    return this.#text;
  }

  /** The parsed body. One that is malformed, or of no known format, is its text. */
  get value(): unknown {
    this.#parsed ??= { value: this.#parse() };
    return this.#parsed.value;
  }

  /** As `value`, without the guess that text which looks like JSON is JSON. */
  get declaredValue(): unknown {
    const type = this.#header('content-type');
    const isGuess = !isJsonType(type) && !isYamlType(type) && looksLikeJson(this.text);
    return isGuess ? this.text : this.value;
  }

  /** Sends the original bytes: first those already read, then the rest as it arrives. */
  pipe(destination: Writable): void {
    if (this.#isSpent) throw new Error('the body went into "store-uploads", and cannot be sent on');
    for (const chunk of this.#taken) destination.write(chunk);
    if (!this.present || this.#takenWhole) destination.end();
    else this.incoming.on('data', countSpent).pipe(destination);
  }

  /** Keeps the unpacked bytes, and tells whether they may be parsed. */
  #admit(bytes: Buffer): boolean {
    this.#bytes = bytes;
    const isTooDeep = nestsTooDeep(this, this.#header('content-type'));
    if (isTooDeep) this.status = 'too-deep';
    return !isTooDeep;
  }

  #charset(): string | undefined {
    const start = this.#bytes.toString('latin1', 0, 100);
    return charsetOf(this.#header('content-type')) ?? XML_ENCODING.exec(start)?.[1];
  }

  #parse(): unknown {
    try {
      return this.#parser?.();
    } catch {
      return this.text;
    }
  }

  #header(lower: string): string | undefined {
    return headerValue(this.incoming.rawHeaders, lower);
  }
}
