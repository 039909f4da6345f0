import type { HandlerRequest } from '../../config/schema/handler.js';
import type { Pairs, RequestFacts } from '../protocol.js';
import type { Host } from './host.js';

type Lists = Record<string, string[] | undefined>;

function grouped(pairs: Pairs, keyOf = (name: string) => name): Lists {
  const lists: Lists = Object.create(null);
  for (const [name, value] of pairs) {
    const key = keyOf(name);
    lists[key] ??= [];
    lists[key].push(value);
  }
  return lists;
}

/** Listed as the client spelt them, and found in any letter case, since HTTP/2 has only one. */
function headersOf(pairs: Pairs): Lists {
  const spellings = new Map<string, string>();
  const spelt = (name: string): string => spellings.get(name.toLowerCase()) ?? name;
  for (const [name] of pairs) spellings.set(name.toLowerCase(), spelt(name));
  return new Proxy(grouped(pairs, spelt), {
    get: (lists, name) => (typeof name === 'string' ? lists[spelt(name)] : undefined),
    has: (lists, name) => typeof name === 'string' && spelt(name) in lists,
  });
}

/** A script's `req`. Each part is worked out when first asked for. */
export class ScriptRequest implements HandlerRequest {
  readonly method: string;
  readonly url: string;
  readonly path: string;
  readonly host: string;
  readonly queryString: string;
  readonly pathParams: Record<string, string | undefined>;
  readonly #facts: RequestFacts;
  readonly #ask: Host;
  readonly #parts: Record<string, unknown> = {};

  constructor(facts: RequestFacts, ask: Host) {
    this.method = facts.method;
    this.url = facts.url;
    this.path = facts.path;
    this.host = facts.host;
    this.queryString = facts.queryString;
    this.pathParams = Object.setPrototypeOf(facts.pathParams, null);
    this.#facts = facts;
    this.#ask = ask;
  }

  get pathSegments(): string[] {
    return this.path.split('/').filter(Boolean);
  }

  get headers(): Lists {
    return this.#once('headers', () => headersOf(this.#facts.headers));
  }

  get cookies(): Lists {
    return this.#once('cookies', () => grouped(this.#facts.cookies));
  }

  get query(): Lists {
    return this.#once('query', () => grouped(this.#facts.query));
  }

  get body(): string {
    return this.#once('text', () => this.#ask('text') as string);
  }

  /** Throws a `SyntaxError` if the body is not JSON. */
  get jsonBody(): unknown {
    return this.#once('json', () => this.#ask('json'));
  }

  get bodyJSON(): unknown {
    return this.hasJsonBody() ? this.jsonBody : undefined;
  }

  get bodyYAML(): unknown {
    return this.#once('yaml', () => this.#ask('view', 'yaml'));
  }

  get formParameters(): unknown {
    return this.#once('form', () => this.#ask('view', 'form'));
  }

  get graphQLRequest(): unknown {
    return this.#once('graphql', () => this.#ask('view', 'graphql'));
  }

  get context(): Record<string, unknown> {
    return this.#once('context', () => this.#ask('view', 'context') as Record<string, unknown>);
  }

  hasJsonBody(): boolean {
    try {
      return this.jsonBody !== undefined;
    } catch {
      return false;
    }
  }

  getHeader(name: string): string | undefined {
    return this.headers[name]?.[0];
  }

  getHeaders(name: string): string[] | undefined {
    return this.headers[name];
  }

  hasHeader(name: string): boolean {
    return name in this.headers;
  }

  getCookie(name: string): string | undefined {
    return this.cookies[name]?.[0];
  }

  getCookies(name: string): string[] | undefined {
    return this.cookies[name];
  }

  hasCookie(name: string): boolean {
    return name in this.cookies;
  }

  getQueryParam(name: string): string | undefined {
    return this.query[name]?.[0];
  }

  getQueryParams(name: string): string[] | undefined {
    return this.query[name];
  }

  hasQueryParam(name: string): boolean {
    return name in this.query;
  }

  getPathParam(name: string): string | undefined {
    return this.pathParams[name];
  }

  hasPathParam(name: string): boolean {
    return name in this.pathParams;
  }

  /** So that `console.log(req)` shows the parts that are worked out too. */
  toJSON(): object {
    const { pathSegments, headers, cookies, query, body } = this;
    return { ...this, pathSegments, headers, cookies, query, body };
  }

  #once<Part>(name: string, work: () => Part): Part {
    this.#parts[name] ??= work();
    return this.#parts[name] as Part;
  }
}
