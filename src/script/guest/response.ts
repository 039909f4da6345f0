import type { HandlerResponse } from '../../config/schema/handler.js';
import { HEADER_NAME } from '../protocol.js';
import type { Result } from '../result.js';

/** The XML of a value that a library has built, and nothing for any other. */
export type XmlIn = (value: unknown) => string | undefined;

type ToJson = (value: unknown) => string | undefined;

type Content = Pick<Result, 'body' | 'format'>;

const NOT_ONE_LINE = /[^\t\x20-\x7e\x80-\uffff]/;

/** Bytes that are decoded outside, where that is many times faster. */
class Base64 {
  constructor(readonly base64: string) {}
}

const isBytes = (value: unknown): value is ArrayBuffer | ArrayBufferView =>
  value instanceof ArrayBuffer || ArrayBuffer.isView(value);

function bytesAsText(bytes: ArrayBuffer | ArrayBufferView): string {
  const view = ArrayBuffer.isView(bytes)
    ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength)
    : new Uint8Array(bytes);
  const parts: string[] = [];
  for (let at = 0; at < view.length; at += 4096) {
    parts.push(String.fromCharCode(...view.subarray(at, at + 4096)));
  }
  return parts.join('');
}

function contentOf(body: unknown, xmlSources: XmlIn[], toJson: ToJson): Content {
  for (const xmlIn of xmlSources) {
    const xml = xmlIn(body);
    if (xml !== undefined) return { body: xml, format: 'xml' };
  }
  if (typeof body !== 'object') return { body: String(body ?? ''), format: 'text' };
  if (body instanceof Base64) return { body: body.base64, format: 'base64' };
  if (isBytes(body)) return { body: bytesAsText(body), format: 'bytes' };
  if (body instanceof Promise) throw new TypeError('the body is a promise. Put "await" before it');
  return { body: toJson(body) ?? 'null', format: 'json' };
}

function linesOf(name: string, given: unknown): string[] {
  if (typeof name !== 'string' || !HEADER_NAME.test(name)) {
    const rule = 'A header name takes letters, digits and "-", and no spaces';
    throw new TypeError(`${JSON.stringify(name)} is no header name. ${rule}`);
  }
  const values = (Array.isArray(given) ? given : [given]).filter((one) => one !== undefined);
  return values.map((value) => {
    const line = typeof value === 'object' ? JSON.stringify(value) : String(value);
    if (!NOT_ONE_LINE.test(line)) return line;
    throw new TypeError(`the header ${name} must be one line of text, not ${JSON.stringify(line)}`);
  });
}

/** A script's `res`. */
export class ScriptResponse implements HandlerResponse {
  #status: number;
  #body: unknown;
  /** The body as it was when set. Nothing once the script has it back, and may change it. */
  #content: Content | undefined;
  /** By the name in lower case. */
  readonly #headers = new Map<string, Result['headers'][number]>();
  readonly #contentOf: (body: unknown) => Content;

  constructor(
    status: number,
    headers: readonly string[],
    xmlSources: XmlIn[],
    toJson: ToJson = JSON.stringify,
  ) {
    this.#status = status;
    this.#contentOf = (body) => contentOf(body, xmlSources, toJson);
    for (let at = 0; at < headers.length; at += 2) {
      this.addHeader(headers[at] as string, headers[at + 1]);
    }
  }

  static resultOf(res: ScriptResponse): Result {
    const { body, format } = res.#content ?? res.#contentOf(res.#body);
    return { status: res.#status, headers: [...res.#headers.values()], body, format };
  }

  get status(): number {
    return this.#status;
  }

  set status(status: number) {
    if (!Number.isInteger(status) || status < 200 || status > 599) {
      const reason = status >= 100 && status < 200 ? ', which cannot end an answer' : '';
      const given = `${JSON.stringify(status)}${reason}`;
      throw new TypeError(`the status must be a whole number from 200 to 599, not ${given}`);
    }
    this.#status = status;
  }

  get body(): unknown {
    this.#content = undefined;
    return this.#body;
  }

  set body(body: unknown) {
    this.#content = this.#contentOf(body);
    this.#body = body;
  }

  /** A habit from Node, whose value would otherwise be lost in silence. */
  set statusCode(_: unknown) {
    throw new TypeError('res has no "statusCode". Use res.status');
  }

  set headers(_: unknown) {
    throw new TypeError('res has no "headers". Use res.setHeaders');
  }

  json(): never {
    throw new TypeError('res has no "json". Use res.setBody');
  }

  send(): never {
    throw new TypeError('res has no "send". Use res.setBody');
  }

  setStatus(status: number): void {
    this.status = status;
  }

  setBody(body: unknown): void {
    this.body = body;
  }

  setBase64(text: string): void {
    if (typeof text !== 'string') throw new TypeError('res.setBase64 takes a text');
    this.body = new Base64(text);
  }

  setHeader(name: string, value: unknown): void {
    const lines = linesOf(name, value);
    this.#headers.set(name.toLowerCase(), [name, lines]);
  }

  addHeader(name: string, value: unknown): void {
    const lines = linesOf(name, value);
    this.#headers.set(name.toLowerCase(), [name, [...(this.getHeader(name) ?? []), ...lines]]);
  }

  setHeaders(headers: object): void {
    for (const [name, value] of Object.entries(headers)) this.setHeader(name, value);
  }

  addHeaders(headers: object): void {
    for (const [name, value] of Object.entries(headers)) this.addHeader(name, value);
  }

  getHeader(name: string): string[] | undefined {
    const lines = this.#headers.get(name.toLowerCase())?.[1];
    return lines?.length ? [...lines] : undefined;
  }

  hasHeader(name: string): boolean {
    return this.getHeader(name) !== undefined;
  }
}
