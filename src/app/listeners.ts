import type { TlsOptions } from 'node:tls';
import { formatAddress } from '../config/address.js';
import { authorityFolder, issuedOnDemand } from '../server/certificates.js';
import { dispatcher, type Report } from '../server/dispatch.js';
import { Listener, type Site } from '../server/listener.js';
import type { Mapping } from '../server/mapping.js';
import { type Port, schemesOf } from '../server/ports.js';
import type { Authority } from '../tls/authority.js';
import type { Prepared } from './prepare.js';

export interface ListenerEvents {
  exchange: Report;
  /** Advice about the set-up. */
  hint(text: string): void;
}

/** The open ports, kept in step with the config. */
export class Listeners {
  #current = new Map<string, Listener>();
  #ports: Port[] = [];
  readonly #retiring = new Set<Listener>();
  #authority: { folder: string; opened: Authority } | undefined;

  constructor(
    private readonly addresses: string[],
    private readonly events: ListenerEvents,
  ) {}

  /** Serves a config. If one of its ports cannot be opened, nothing changes. */
  async serve(prepared: Prepared): Promise<void> {
    const next = new Map<string, [Listener, Site]>();
    try {
      for (const port of prepared.ports) {
        const dispatch = dispatcher(port, prepared.setting.runtime, this.events.exchange);
        const tls = await this.#tlsFor(port, prepared);
        const service = await port.service?.open({ dispatch });
        const site = { dispatch, tls, service, admit: prepared.clientAuth?.admit };
        const kept = this.#current.get(port.key);
        const listener = kept ?? new Listener(this.events.hint);
        next.set(port.key, [listener, site]);
        if (!kept) await listener.open(this.addresses, port.wanted, site);
      }
    } catch (error) {
      for (const [, site] of next.values()) site.service?.close();
      const opened = [...next].filter(([key]) => !this.#current.has(key));
      await Promise.all(opened.map(([, [listener]]) => listener.close()));
      throw error;
    }

    for (const [key, listener] of this.#current) {
      const [, site] = next.get(key) ?? [];
      if (site) listener.serve(site);
      else this.#retire(listener);
    }
    this.#current = new Map([...next].map(([key, [listener]]) => [key, listener]));
    this.#ports = prepared.ports;
  }

  /** One URL for each scheme of the mapping, with the port that it really has. */
  urlsOf(mapping: Mapping): string[] {
    return schemesOf(mapping).map((scheme) => {
      const key = this.#ports.find(({ mappings }) => mappings[scheme].includes(mapping))?.key;
      const port = this.#current.get(key ?? '')?.port;
      return formatAddress({ ...mapping.config.value.from, scheme, port });
    });
  }

  numberOf({ key }: Port): number {
    return this.#current.get(key)?.port ?? 0;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#current.values(), ...this.#retiring].map((one) => one.close()));
  }

  #retire(listener: Listener): void {
    this.#retiring.add(listener);
    listener.retire().then(() => this.#retiring.delete(listener));
  }

  async #tlsFor(port: Port, prepared: Prepared): Promise<TlsOptions | undefined> {
    if (port.mappings.https.length === 0) return undefined;
    const { config, ownPair, clientAuth } = prepared;
    const spoken = port.service ? port.service.alpn && [port.service.alpn] : ['h2', 'http/1.1'];
    const ca = clientAuth && (clientAuth.authorities ?? [(await this.#localCa(config)).cert]);
    const trust = ca ? { ca } : {};
    return {
      ...(ownPair ?? issuedOnDemand(await this.#localCa(config), port, config.value, trust)),
      ...(spoken && { ALPNProtocols: spoken }),
      // The listener refuses a client itself, so that it can say why.
      ...(ca && { ca, requestCert: true, rejectUnauthorized: false }),
    };
  }

  async #localCa(config: Prepared['config']): Promise<Authority> {
    const folder = authorityFolder(config);
    if (this.#authority?.folder !== folder) {
      const { openAuthority } = await import('../tls/authority.js');
      const opened = await openAuthority(folder);
      this.#authority = { folder, opened };
      if (opened.created) {
        this.events.hint(`Made a local CA, ${opened.certFile}. To trust it, run "mockover cert".`);
      }
    }
    return this.#authority.opened;
  }
}
