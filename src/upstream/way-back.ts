import type { MockRequest } from '../http/request.js';
import type { Target } from './target.js';

/** How a request's path was changed on its way, beyond the target's base path. */
export type Rewrite = (path: string) => string | undefined;

/** The part of `path` below `prefix`, if it lies there. */
function below(prefix: string, path: string): string | undefined {
  const rest = path.slice(prefix.length);
  return path.startsWith(prefix) && (rest === '' || rest[0] === '/') ? rest : undefined;
}

/** What is left of two paths without the segments that they end on alike. */
function prefixes(asked: string, sent: string): [asked: string, sent: string] {
  const [left, right] = [asked.split('/'), sent.split('/')];
  while (left.length > 1 && right.length > 1 && left.at(-1) === right.at(-1)) {
    left.pop();
    right.pop();
  }
  return [left.join('/'), right.join('/')];
}

const REFERENCE = /^(?:(https?:)?\/\/([^/?#]*))?(\/[^?#]*)?([?#].*)?$/is;

/** Turns the upstream's URLs and cookie paths into those that reach them through the proxy. */
export class WayBack {
  constructor(
    readonly request: MockRequest,
    readonly target: Target,
    private readonly rewrite: Rewrite | undefined,
  ) {}

  url(reference: string): string {
    const [, scheme, host, written, tail = ''] = REFERENCE.exec(reference) ?? [];
    if (host === undefined ? !written : !this.#isTarget(scheme, host)) return reference;
    const inner = below(this.target.basePath, written ?? '');
    // Outside the base path the proxy cannot reach it, so the client must go there itself.
    if (inner === undefined) return host ? reference : this.target.origin + reference;
    const path = this.#beforeRewrite(inner || '/');
    // On its own, `//x` would be read as a host.
    return (host || path.startsWith('//') ? this.request.origin : '') + path + tail;
  }

  cookiePath(path: string): string {
    const bare = path.replace(/\/$/, '');
    const inner = below(this.target.basePath, bare);
    if (inner === undefined) return below(bare, this.target.basePath) === undefined ? path : '/';
    if (inner === '') return '/';
    const [asked, sent] = this.#prefixes();
    const rest = below(sent, inner);
    if (rest !== undefined) return asked + rest + path.slice(bare.length) || '/';
    return below(inner, sent) === undefined ? inner + path.slice(bare.length) : '/';
  }

  #prefixes(): [string, string] {
    const { path } = this.request;
    return prefixes(path, this.rewrite?.(path)?.split('?', 1)[0] ?? path);
  }

  #beforeRewrite(path: string): string {
    if (!this.rewrite) return path;
    const [asked, sent] = this.#prefixes();
    const guess = asked + (below(sent, path) ?? '');
    return this.rewrite(guess) === path ? guess : path;
  }

  /** A server behind a TLS terminator often names itself with `http:`. */
  #isTarget(scheme: string | undefined, host: string): boolean {
    const { target } = this;
    const named = `${scheme ?? `${target.scheme}:`}//${host}`;
    if (!URL.canParse(named)) return false;
    const { origin } = new URL(named);
    return origin === target.origin || origin === `http://${target.host}`;
  }
}
