import { unescape as decodeLeniently } from 'node:querystring';
import {
  type Address,
  DEFAULT_PORTS,
  HOST_PLACEHOLDER,
  placeholdersOf,
  type Scheme,
} from '../config/address.js';
import type { Place } from '../config/place.js';
import { didYouMean } from '../config/suggest.js';
import type { MockRequest } from '../http/request.js';

/** The server that one request goes to. */
export interface Target {
  scheme: Scheme;
  /** IPv6 in brackets. */
  hostname: string;
  port: number;
  /** As the `Host` header spells it. */
  host: string;
  origin: string;
  /** Empty, or a path without its final slash. */
  basePath: string;
  /** From a `user:password@` in the URL. */
  authorization: string | undefined;
}

export type TargetOf = (request: MockRequest) => Target;

export const basicAuthorization = (credentials: string): string =>
  `Basic ${Buffer.from(credentials).toString('base64')}`;

function toTarget(
  address: Pick<Address, 'port' | 'path' | 'credentials'>,
  scheme: Scheme,
  hostname: string,
): Target {
  const port = address.port ?? DEFAULT_PORTS[scheme];
  const host = port === DEFAULT_PORTS[scheme] ? hostname : `${hostname}:${port}`;
  const authorization = address.credentials && basicAuthorization(address.credentials);
  const origin = `${scheme}://${host}`;
  return { scheme, hostname, port, host, origin, basePath: address.path, authorization };
}

/** Compiles a `to`. It may use the placeholders of the mapping's `from`. */
export function compileTarget(to: Address, from: Address, place: Place): TargetOf {
  const known = placeholdersOf(from.host);
  const used = placeholdersOf(to.host);
  for (const name of used.filter((one) => !known.includes(one))) {
    const written = /^\d+$/.test(name) ? '*' : `{${name}}`;
    const remedy = didYouMean(name, known, 'Add it there, or remove it here.');
    place.error(`${written} has no counterpart in the host of "from". ${remedy}`);
  }
  if (to.port === 0) place.error('an upstream cannot have port 0. Give the port that it is on.');

  if (to.scheme && used.length === 0) {
    const fixed = toTarget(to, to.scheme, to.host);
    return () => fixed;
  }
  return ({ scheme, hostParams }) => {
    const hostname = to.host.replace(HOST_PLACEHOLDER, (_, name) => hostParams[name] ?? '');
    return toTarget(to, to.scheme ?? scheme, hostname);
  };
}

export function targetAt({ protocol, hostname, port, username, password }: URL): Target {
  const credentials = username || password ? decodeLeniently(`${username}:${password}`) : undefined;
  const address = { port: port ? Number(port) : undefined, path: '', credentials };
  return toTarget(address, protocol === 'https:' ? 'https' : 'http', hostname);
}
