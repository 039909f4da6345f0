import { isIP } from 'node:net';
import {
  HOST_PLACEHOLDER,
  isLoopback,
  placeholdersOf,
  withoutBrackets,
} from '../config/address.js';
import { NO_PARAMS, type Params } from '../http/request.js';
import type { Mapping } from './mapping.js';

export interface HostMatch {
  mapping: Mapping;
  params: Params;
}

/** Finds the mapping for a host name. */
export type HostRouter = (hostname: string) => HostMatch | undefined;

/** As a `Host`, these stand for each other. */
export const LOOPBACK_NAMES = ['localhost', '127.0.0.1', '[::1]'];

export const hostsOf = ({ config: { value } }: Mapping): string[] => [
  value.from.host,
  ...(value.hosts ?? []),
];

function byPattern(host: string, mapping: Mapping): HostRouter {
  const names = placeholdersOf(host);
  const pattern = new RegExp(
    `^${host.replaceAll('.', '\\.').replace(HOST_PLACEHOLDER, '([\\w-]+)')}$`,
  );
  return (hostname) => {
    const values = pattern.exec(hostname)?.slice(1);
    const entries = values?.map((value, at) => [names[at], value]);
    return entries && { mapping, params: Object.fromEntries(entries) };
  };
}

/** A name in full wins over a pattern, and both over a stand-in for localhost. */
export function routeByHost(mappings: Mapping[], isWidened: boolean): HostRouter {
  const exact = new Map<string, HostMatch>();
  const patterns: HostRouter[] = [];
  for (const mapping of mappings) {
    for (const host of hostsOf(mapping)) {
      if (host.includes('{')) patterns.push(byPattern(host, mapping));
      else if (!exact.has(host)) exact.set(host, { mapping, params: NO_PARAMS });
    }
  }
  const local = LOOPBACK_NAMES.map((name) => exact.get(name)).find(Boolean);

  return (hostname) => {
    let found = exact.get(hostname);
    for (let at = 0; !found && at < patterns.length; at++) found = patterns[at]?.(hostname);
    if (found) return found;
    // An address cannot be rebound as a name can, so it is safe to answer to any.
    const isOwnAddress = isIP(withoutBrackets(hostname)) && (isWidened || isLoopback(hostname));
    const isLocal = hostname === 'localhost' || isOwnAddress;
    return isLocal ? local : undefined;
  };
}
