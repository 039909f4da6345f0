import { type ClientRequest, Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import type { Scheme } from '../config/address.js';
import type { Trust } from './trust.js';

// `timeout` ends idle sockets only. Without one, Node ignores the upstream's `Keep-Alive` hint.
const POOLED = { keepAlive: true, timeout: 60_000, noDelay: true };

type AddRequest = (request: ClientRequest, options: Record<string, unknown>) => void;

/** An agent copies a request's twenty options key by key, slowly. This one gets only what it uses. */
function lean(agent: HttpAgent): HttpAgent {
  const add = (agent as HttpAgent & { addRequest: AddRequest }).addRequest.bind(agent);
  const addRequest: AddRequest = (request, options) => {
    const { host, port, lookup, servername = '', secureContext, rejectUnauthorized } = options;
    const plain = { host, port, lookup, servername };
    add(
      request,
      options.protocol === 'https:' ? { ...plain, secureContext, rejectUnauthorized } : plain,
    );
  };
  return Object.assign(agent, { addRequest });
}

/** The pools of upstream connections. They outlive reloads. */
export class Connections {
  readonly #agents = new Map<string, HttpAgent>();

  /** With `pooled` off, each request gets a new connection. */
  direct(scheme: Scheme, trust: Trust, pooled: boolean): HttpAgent {
    const Agent = scheme === 'https' ? HttpsAgent : HttpAgent;
    const key = `${scheme} ${pooled} ${trust.key}`;
    return this.#agents.get(key) ?? this.#keep(key, lean(new Agent(pooled ? POOLED : {})));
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
