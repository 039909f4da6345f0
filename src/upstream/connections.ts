import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import type { Scheme } from '../config/address.js';
import type { Trust } from './trust.js';

// `timeout` ends idle sockets only. Without one, Node ignores the upstream's `Keep-Alive` hint.
const POOLED = { keepAlive: true, timeout: 60_000, noDelay: true };

/** The pools of upstream connections. They outlive reloads. */
export class Connections {
  readonly #agents = new Map<string, HttpAgent>();

  /** With `pooled` off, each request gets a new connection. */
  direct(scheme: Scheme, trust: Trust, pooled: boolean): HttpAgent {
    const Agent = scheme === 'https' ? HttpsAgent : HttpAgent;
    const key = `${scheme} ${pooled} ${trust.key}`;
    return this.#agents.get(key) ?? this.#keep(key, new Agent(pooled ? POOLED : {}));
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
