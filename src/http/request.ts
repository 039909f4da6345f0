import { unescape as decodeLeniently } from 'node:querystring';
import type { Scheme } from '../config/address.js';
import { type Payload, RequestBody } from './body.js';
import { type Context, contextOn, NO_CONTEXT } from './context.js';
import { type HeaderList, headerValue, headerValues } from './headers.js';
import type { Incoming } from './incoming.js';

export type Params = Readonly<Record<string, string>>;
export const NO_PARAMS: Params = Object.freeze(Object.create(null));

const ABSOLUTE_FORM = /^https?:\/\/([^/?]*)\/?/i;

function parseCookies(lines: string[]): Map<string, string[]> {
  const cookies = new Map<string, string[]>();
  for (const pair of lines.flatMap((line) => line.split(';'))) {
    const split = pair.indexOf('=');
    if (split < 0) continue;
    const name = pair.slice(0, split).trim();
    const value = pair.slice(split + 1).trim();
    const unquoted = /^"(.*)"$/.exec(value)?.[1] ?? value;
    cookies.set(name, [...(cookies.get(name) ?? []), decodeLeniently(unquoted)]);
  }
  return cookies;
}

/** The request as mocks see it. Each part is worked out when first asked for. */
export class MockRequest {
  readonly method: string;
  /** The path and query, exactly as they came. */
  readonly url: string;
  /** Still percent-encoded. */
  readonly path: string;
  /** The `Host` header, port included. */
  readonly host: string;
  readonly headers: HeaderList;
  /** The values of the placeholders in the mapping's host. */
  hostParams: Params = NO_PARAMS;
  /** The host placeholders, and the path parameters of the mock being tried or served. */
  params: Params = NO_PARAMS;
  context: Context;

  #query: URLSearchParams | undefined;
  #cookies: Map<string, string[]> | undefined;
  #scope: string | undefined;
  #body: RequestBody | undefined;

  constructor(
    readonly incoming: Incoming,
    readonly scheme: Scheme,
  ) {
    const target = incoming.url ?? '/';
    const absolute = target.startsWith('/') ? null : ABSOLUTE_FORM.exec(target);
    this.context = scheme === 'https' ? contextOn(incoming.socket) : NO_CONTEXT;
    this.method = incoming.method ?? 'GET';
    this.headers = incoming.rawHeaders;
    this.url = absolute ? `/${target.slice(absolute[0].length)}` : target;
    this.host = absolute?.[1] ?? this.header('host') ?? this.header(':authority') ?? '';
    const queryStart = this.url.indexOf('?');
    this.path = queryStart < 0 ? this.url : this.url.slice(0, queryStart);
  }

  /** Where the client believes that it is talking to. */
  get origin(): string {
    return `${this.scheme}://${this.host}`;
  }

  get hostname(): string {
    return hostnameOf(this.host);
  }

  /** The query with its `?`, or nothing. */
  get search(): string {
    return this.url.slice(this.path.length);
  }

  get query(): URLSearchParams {
    this.#query ??= new URLSearchParams(this.search);
    return this.#query;
  }

  get cookies(): Map<string, string[]> {
    this.#cookies ??= parseCookies(this.headerValues('cookie'));
    return this.#cookies;
  }

  get body(): RequestBody {
    this.#body ??= new RequestBody(this.incoming);
    return this.#body;
  }

  /** The address of the client's end of the connection. */
  get ip(): string {
    return this.incoming.socket?.remoteAddress?.replace(/^::ffff:(?=\d+\.)/, '') ?? '127.0.0.1';
  }

  /** The name under which parallel tests keep apart. Empty for an ordinary request. */
  get scope(): string {
    this.#scope ??= this.header('x-mockover-scope') ?? '';
    return this.#scope;
  }

  get isRead(): boolean {
    return this.method === 'GET' || this.method === 'HEAD';
  }

  get isPreflight(): boolean {
    return (
      this.method === 'OPTIONS' &&
      this.header('origin') !== undefined &&
      this.header('access-control-request-method') !== undefined
    );
  }

  header(lower: string): string | undefined {
    return headerValue(this.headers, lower);
  }

  headerValues(lower: string): string[] {
    return lower === 'host' ? [this.host] : headerValues(this.headers, lower);
  }

  /** The same request, with more context, and with a message for its body if one is given. */
  continued(context: Context, message?: Payload): MockRequest {
    const next = new MockRequest(this.incoming, this.scheme);
    next.hostParams = this.hostParams;
    next.params = this.params;
    next.context = { ...this.context, ...context };
    next.#body = message ? RequestBody.of(message) : this.body;
    return next;
  }

  /** Throws away what is left of the body, so that the connection can carry another request. */
  discardBody(): void {
    if (this.#body) this.incoming.unpipe().resume();
  }
}

const hostnameOf = (host: string): string => host.toLowerCase().replace(/\.?(?::\d*)?$/, '');
