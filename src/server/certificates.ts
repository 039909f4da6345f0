import { isIP } from 'node:net';
import { networkInterfaces } from 'node:os';
import { createSecureContext, type SecureContext, type TlsOptions } from 'node:tls';
import { withoutBrackets } from '../config/address.js';
import type { Located } from '../config/place.js';
import type { Settings } from '../config/schema/config.js';
import { isWidened, listenAddresses } from '../http/bind.js';
import type { Authority } from '../tls/authority.js';
import { defaultTlsFolder } from '../tls/folder.js';
import { type KeyPair, readKeyPair } from '../tls/key-pair.js';
import { hostsOf, LOOPBACK_NAMES } from './hosts.js';
import type { Port } from './ports.js';

/** The user's own pair, if the config names one. Reports what is wrong with it. */
export function ownPair({ value, place }: Located<Settings>): KeyPair | undefined {
  const { cert = value['cert-file'], key = value['key-file'] } = value.tls ?? {};
  if (cert && key) return readKeyPair({ cert, key }, place.at('tls'));
  if (cert || key)
    place.at('tls').error('a certificate needs both "cert" and "key". Add the other.');
  return undefined;
}

export const authorityFolder = ({ value, place }: Located<Settings>): string =>
  value.tls?.dir ? place.resolve(value.tls.dir) : defaultTlsFolder();

/** A client that calls an IP address names no server, so one certificate must hold them all. */
function addressesOf(port: Port, { listen }: Settings): string[] {
  const interfaces = isWidened(listenAddresses(listen)) ? Object.values(networkInterfaces()) : [];
  const configured = port.mappings.https.flatMap(hostsOf).map(withoutBrackets).filter(isIP);
  return [...configured, ...interfaces.flatMap((all = []) => all.map(({ address }) => address))];
}

/** Certificates from the local CA: one per host name, made when a client first asks for it. */
export function issuedOnDemand(
  authority: Authority,
  port: Port,
  settings: Settings,
  trust: { ca?: string[] },
): TlsOptions {
  const contexts = new WeakMap<KeyPair, SecureContext>();
  const contextFor = (name: string): SecureContext => {
    const pair = authority.issue([name]);
    const context = contexts.get(pair) ?? createSecureContext({ ...pair, ...trust });
    contexts.set(pair, context);
    return context;
  };
  return {
    ...authority.issue([...LOOPBACK_NAMES.map(withoutBrackets), ...addressesOf(port, settings)]),
    SNICallback(asked, done) {
      const name = asked.toLowerCase();
      const isOwn = port.route.https(name) && !LOOPBACK_NAMES.includes(name);
      try {
        done(null, isOwn ? contextFor(name) : undefined);
      } catch (error) {
        done(error as Error);
      }
    },
  };
}
