type Lists = Record<string, string[] | undefined>;

/** A request, as handlers and scripts see it. */
export interface HandlerRequest {
  readonly method: string;
  /** Without the query. */
  readonly url: string;
  readonly path: string;
  readonly pathSegments: string[];
  readonly host: string;
  readonly queryString: string;
  readonly pathParams: Record<string, string | undefined>;
  readonly query: Lists;
  readonly headers: Lists;
  readonly cookies: Lists;
  readonly body: string;
  /** Throws a `SyntaxError` unless `hasJsonBody()`. */
  readonly jsonBody: unknown;
  readonly bodyJSON: unknown;
  readonly bodyYAML: unknown;
  readonly formParameters: unknown;
  readonly graphQLRequest: unknown;
  /** What a protocol adds, such as `args`, `topic` and `clientCert`. */
  readonly context: Record<string, unknown>;
  hasJsonBody(): boolean;
  getHeader(name: string): string | undefined;
  getHeaders(name: string): string[] | undefined;
  hasHeader(name: string): boolean;
  getCookie(name: string): string | undefined;
  getCookies(name: string): string[] | undefined;
  hasCookie(name: string): boolean;
  getQueryParam(name: string): string | undefined;
  getQueryParams(name: string): string[] | undefined;
  hasQueryParam(name: string): boolean;
  getPathParam(name: string): string | undefined;
  hasPathParam(name: string): boolean;
}

/** The answer that is being made. It starts with the response's own `code` and `headers`. */
export interface HandlerResponse {
  status: number;
  /** Text, bytes, or anything else to send as JSON. */
  body: unknown;
  setStatus(status: number): void;
  setBody(body: unknown): void;
  setHeader(name: string, value: unknown): void;
  setHeaders(headers: object): void;
  addHeader(name: string, value: unknown): void;
  addHeaders(headers: object): void;
  getHeader(name: string): string[] | undefined;
  hasHeader(name: string): boolean;
}

/** The state, within this request's transaction. Values are copied as JSON. */
export interface HandlerState {
  get(name: string): unknown;
  has(name: string): boolean;
  keys(): string[];
  set(name: string, value: unknown, seconds?: number): void;
  put(name: string, value: unknown, seconds?: number): void;
  getOrSet(name: string, value: unknown, seconds?: number): unknown;
  increment(name: string, by?: number | bigint): number | bigint;
  push(name: string, value: unknown): number;
  delete(name: string): void;
  clear(): void;
}

/** What a handler may return, in the keys of a response. */
export interface HandlerAnswer {
  code?: number;
  headers?: Record<string, string | number | string[]>;
  json?: unknown;
  raw?: string | Uint8Array;
}

type Returned = HandlerAnswer | Response | undefined;

/** Returns its answer, as a map or a `Response`, or else makes it through `res` as a script does. */
export type Handler = (
  req: HandlerRequest,
  res: HandlerResponse,
  state: HandlerState,
) => Returned | void | Promise<Returned> | Promise<void>;
