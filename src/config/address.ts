import { isIP } from 'node:net';
import { domainToASCII } from 'node:url';

export type Scheme = 'http' | 'https';

/** What a mapping speaks in place of HTTP. */
export type Protocol = 'grpc' | 'mqtt';

/** A mapping's `from` or `to`. */
export interface Address {
  /** Absent for `//host`. Beside a `protocol`, it tells only whether there is TLS. */
  scheme: Scheme | undefined;
  protocol?: Protocol | undefined;
  /** Lower case, IPv6 in brackets. May hold `{name}` placeholders; `*` became `{0}`, `{1}`… */
  host: string;
  port: number | undefined;
  /** Empty, or a path without its final slash. */
  path: string;
  /** `user:password`, decoded. */
  credentials: string | undefined;
}

export const DEFAULT_PORTS = { http: 80, https: 443 } as const;
export const HOST_PLACEHOLDER = /\{([\w-]+)\}/g;

const SCHEMES = new Map<string, Pick<Address, 'scheme' | 'protocol'> & { port?: number }>([
  ['http', { scheme: 'http' }],
  ['https', { scheme: 'https' }],
  ['ws', { scheme: 'http' }],
  ['wss', { scheme: 'https' }],
  ['grpc', { scheme: 'http', protocol: 'grpc', port: 50051 }],
  ['grpcs', { scheme: 'https', protocol: 'grpc', port: 443 }],
  ['mqtt', { scheme: 'http', protocol: 'mqtt', port: 1883 }],
  ['mqtts', { scheme: 'https', protocol: 'mqtt', port: 8883 }],
]);
const ADDRESS =
  /^(?:(?:([a-z]+):)?(\/\/))?(?:([^/\s]*)@)?(\[[\da-f:.]+\]|[^\s/:?#@[\]]*)(?::(\d{1,5}))?(\/[^?#]*)?$/i;

export const withoutBrackets = (host: string): string =>
  host.startsWith('[') ? host.slice(1, -1) : host;

/** Whether a host name or address always means this machine. */
export const isLoopback = (host: string): boolean =>
  /^(?:(?:.+\.)?localhost|127(?:\.\d{1,3}){3}|\[::1\]|::1)$/.test(host);

/** Names that no public site can have. */
export const isLocalName = (host: string): boolean =>
  isLoopback(host) || host.endsWith('.test') || host.endsWith('.local');

export const placeholdersOf = (host: string): string[] =>
  Array.from(host.matchAll(HOST_PLACEHOLDER), (match) => match[1] as string);

export function parseHost(text: string): string | undefined {
  if (text.startsWith('[')) return isIP(withoutBrackets(text)) ? urlHost(text) : undefined;
  if (!/[{*]/.test(text)) return /^[\w.-]+$/.exec(domainToASCII(text))?.[0].replace(/\.$/, '');
  let stars = 0;
  const host = text.toLowerCase().replaceAll('*', () => `{${stars++}}`);
  return /^[\w.-]+$/.test(host.replace(HOST_PLACEHOLDER, 'x')) ? host : undefined;
}

const urlHost = (host: string): string => new URL(`http://${host}`).hostname;

/** Without a scheme, a public name on its default port is HTTPS and anything else HTTP. */
function likelyScheme(host: string, port: number | undefined): Scheme {
  if (port !== undefined) return port === 443 ? 'https' : 'http';
  const isPublic = host.includes('.') && !isLocalName(host) && !isIP(withoutBrackets(host));
  return isPublic ? 'https' : 'http';
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Reads a URL as people write one here: with placeholders, without a scheme, or only a port. */
export function parseAddress(input: string): Address | undefined {
  const text = input.trim().replace(/^:?(\d+)$/, 'localhost:$1');
  const [, schemeText, slashes, credentials, hostText, portText, path = ''] =
    ADDRESS.exec(text) ?? [];
  const host = hostText ? parseHost(hostText) : undefined;
  const port = portText === undefined ? undefined : Number(portText);
  if (!host || (port ?? 0) > 65535) return undefined;

  const named = SCHEMES.get(schemeText?.toLowerCase() ?? '');
  if (schemeText && !named) return undefined;
  return {
    scheme: slashes ? undefined : likelyScheme(host, port),
    ...named,
    host,
    port: port ?? named?.port,
    path: encodePath(path.replace(/\/$/, '')),
    credentials: credentials ? decoded(credentials) : undefined,
  };
}

/** Percent-encodes what cannot stand in a request line, and leaves existing escapes alone. */
export const encodePath = (path: string): string =>
  path.replace(/[^\x21-\x7e]+/g, (text) => encodeURI(Buffer.from(text).toString()));

/** The address as a URL for people to read: credentials never show. */
export function formatAddress({ scheme, protocol, host, port, path }: Address): string {
  const isImplied = port === undefined || (scheme && !protocol && port === DEFAULT_PORTS[scheme]);
  const start = scheme ? `${scheme.replace('http', protocol ?? 'http')}:` : '';
  return `${start}//${host.replace(/\{\d+\}/g, '*')}${isImplied ? '' : `:${port}`}${path}`;
}
