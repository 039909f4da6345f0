import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import type { Scheme } from '../config/address.js';
import { Pool } from './pool.js';
import type { Trust } from './trust.js';

function newAgent(scheme: Scheme, pooled: boolean): HttpAgent {
  // `http.request` takes any object with `addRequest`, which its types do not say.
  if (pooled) return new Pool(scheme) as unknown as HttpAgent;
  return scheme === 'https' ? new HttpsAgent() : new HttpAgent();
}

/** The pools of upstream connections. They outlive reloads. */
export class Connections {
  readonly #agents = new Map<string, HttpAgent>();

  /** With `pooled` off, each request gets a new connection. */
  direct(scheme: Scheme, trust: Trust, pooled: boolean): HttpAgent {
    const key = `${scheme} ${pooled} ${trust.key}`;
    return this.#agents.get(key) ?? this.#keep(key, newAgent(scheme, pooled));
  }

  /** Connections that a company proxy opens on CONNECT. */
  async tunnelled(proxy: URL, trust: Trust, pooled: boolean): Promise<HttpAgent> {
    const { HttpsProxyAgent } = await import('https-proxy-agent');
    const key = `${proxy.href} ${pooled} ${trust.key}`;
    const options = {
      keepAlive: pooled,
      secureContext: trust.context(),
      rejectUnauthorized: !trust.insecure,
    };
    return this.#agents.get(key) ?? this.#keep(key, new HttpsProxyAgent(proxy, options));
  }

  close(): void {
    for (const agent of this.#agents.values()) agent.destroy();
  }

  #keep(key: string, agent: HttpAgent): HttpAgent {
    this.#agents.set(key, agent);
    return agent;
  }
}
