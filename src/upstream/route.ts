import type { HeaderList } from '../http/headers.js';
import type { Soon } from '../http/soon.js';
import { proxyAuthorization } from './company-proxy.js';
import type { Connections } from './connections.js';
import type { Way } from './failures.js';
import type { Outgoing } from './open-request.js';
import type { Trust } from './trust.js';

export interface Trip extends Way {
  method: string;
  /** The path and query at the target. */
  url: string;
  headers: HeaderList;
  /** In place of the client's. */
  body?: Buffer | undefined;
  trust: Trust;
  /** Milliseconds of silence before the head. Zero is no limit. */
  timeout: number;
  connections: Connections;
}

async function throughProxy(
  trip: Trip,
  proxy: URL,
  pooled: boolean,
  isUpgrade: boolean,
): Promise<Outgoing> {
  const { target, method, url, headers, trust, connections } = trip;
  const outgoing = { server: target, method, url, headers, trust };
  if (target.scheme === 'https' || isUpgrade) {
    return { ...outgoing, agent: await connections.tunnelled(proxy, trust, pooled) };
  }
  // Many proxies allow CONNECT to port 443 alone, so plain HTTP names its URL in full.
  const scheme = proxy.protocol === 'https:' ? 'https' : 'http';
  const port = Number(proxy.port || (scheme === 'https' ? 443 : 80));
  const login = proxyAuthorization(proxy);
  return {
    ...outgoing,
    server: { scheme, hostname: proxy.hostname, port },
    url: target.origin + url,
    headers: login ? [...headers, 'Proxy-Authorization', login] : headers,
    agent: connections.direct(scheme, trust, pooled),
  };
}

/** The connection that a trip takes: straight to its target, or through the company proxy. */
export function route(trip: Trip, pooled: boolean, isUpgrade = false): Soon<Outgoing> {
  if (trip.proxy) return throughProxy(trip, trip.proxy, pooled, isUpgrade);
  const { target: server, method, url, headers, trust } = trip;
  const agent = trip.connections.direct(server.scheme, trust, pooled);
  return { server, method, url, headers, trust, agent };
}
