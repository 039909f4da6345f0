import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSecureContext, rootCertificates, type SecureContext } from 'node:tls';
import type { Place } from '../config/place.js';
import { displayPath, whyUnreadable } from '../config/read-file.js';

/** Which upstream certificates to accept. */
export interface Trust {
  /** Equal for equal settings. A connection is reused only under the trust that opened it. */
  key: string;
  insecure: boolean;
  context(): SecureContext | undefined;
}

const CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

export function readAuthorities(file: string, place: Place): string[] {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    place.error(`cannot read ${displayPath(file)}: ${whyUnreadable(error)}. Correct the path.`);
    return [];
  }
  try {
    // Without PEM blocks it may be DER, as Windows exports it.
    const blocks = bytes.toString('latin1').match(CERTIFICATE) ?? [bytes];
    return blocks.map((block) => new X509Certificate(block).toString());
  } catch {
    place.error(`${displayPath(file)} holds no certificate. Name the CA's PEM file.`);
    return [];
  }
}

/** Naming any authority turns Node's own off, so they are named again. */
function usualAuthorities(): string[] {
  try {
    return [...rootCertificates, readFileSync(process.env.NODE_EXTRA_CA_CERTS ?? '', 'utf8')];
  } catch {
    return [...rootCertificates];
  }
}

export function compileTrust(
  { ca, insecure = false }: { ca?: string | undefined; insecure?: boolean | undefined },
  place: Place,
): Trust {
  const extra = ca ? readAuthorities(place.resolve(ca), place.at('ca')) : [];
  let context: SecureContext | undefined;
  return {
    key: `${insecure} ${extra.join('')}`,
    insecure,
    context() {
      if (extra.length > 0) {
        context ??= createSecureContext({ ca: [...usualAuthorities(), ...extra] });
      }
      return context;
    },
  };
}
