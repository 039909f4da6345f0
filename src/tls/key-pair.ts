import { createPrivateKey, type KeyObject, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import type { Place } from '../config/place.js';
import { codeOf, messageOf } from '../config/user-error.js';

/** A certificate and its private key, both as PEM. */
export interface KeyPair {
  cert: string;
  key: string;
}

interface PemFile {
  path: string;
  text: string;
  place: Place;
}

const CERTIFICATE = /-----BEGIN (?:TRUSTED )?CERTIFICATE-----/;
const PRIVATE_KEY = /-----BEGIN [A-Z ]*PRIVATE KEY-----/;
const ENCRYPTED_KEY = /-----BEGIN ENCRYPTED PRIVATE KEY-----|Proc-Type: 4,ENCRYPTED/;
// "LS0tLS1CRUdJT" is how PEM starts once it is wrapped in base64, as CI secrets often are.
const PASTED_PEM = /-----BEGIN|^LS0tLS1CRUdJT|\n./;

/** Reads the user's own pair. What is wrong with it goes to `place`, the `tls:` section. */
export function readKeyPair(
  files: { cert: string; key: string },
  place: Place,
): KeyPair | undefined {
  const pasted = (['key', 'cert'] as const).find((name) => PASTED_PEM.test(files[name]));
  if (pasted) {
    // Reported on the section's name, so that the excerpt stops short of the pasted text.
    place.error(`"${pasted}" takes a file's path. Save the PEM text and name that file.`, 'key');
    return undefined;
  }

  const certFile = readPemFile(files.cert, place.at('cert'));
  const keyFile = readPemFile(files.key, place.at('key'));
  const cert = certFile && parseCertificate(certFile);
  const key = keyFile && parseKey(keyFile);
  if (!cert || !key) return undefined;

  if (!cert.checkPrivateKey(key)) {
    keyFile.place.error(
      `${keyFile.path} is not the key of the first certificate in ${certFile.path}. ` +
        "Name the key that was made with it; in a chain, put the server's certificate first.",
    );
    return undefined;
  }
  const pair = { cert: certFile.text, key: keyFile.text };
  if (!canServe(pair, certFile)) return undefined;
  warnIfOutOfDate(cert, certFile);
  return pair;
}

function readPemFile(written: string, place: Place): PemFile | undefined {
  const path = place.resolve(written);
  try {
    return { path, text: readFileSync(path, 'utf8'), place };
  } catch (error) {
    place.error(explainUnreadable(path, codeOf(error)));
    return undefined;
  }
}

function explainUnreadable(path: string, code: string | undefined): string {
  if (code === 'ENOENT') {
    return `${path} does not exist. Correct the path, or drop "cert" and "key" to use the local CA.`;
  }
  if (code === 'EISDIR') return `${path} is a folder. Name the PEM file inside it.`;
  return `cannot read ${path} (${code}). Check the path and the file's permissions.`;
}

function parseCertificate({ path, text, place }: PemFile): X509Certificate | undefined {
  if (!CERTIFICATE.test(text) && PRIVATE_KEY.test(text)) {
    place.error(`${path} holds a private key and no certificate. Are "cert" and "key" swapped?`);
    return undefined;
  }
  try {
    return new X509Certificate(text);
  } catch {
    place.error(
      `${path} holds no readable PEM certificate. Convert a DER file with "openssl x509 ` +
        '-inform der", or a .pfx or .p12 file with "openssl pkcs12 -nodes".',
    );
    return undefined;
  }
}

function parseKey({ path, text, place }: PemFile): KeyObject | undefined {
  if (ENCRYPTED_KEY.test(text)) {
    place.error(
      `${path} is encrypted with a passphrase. Name a plain copy, made with ` +
        '"openssl pkey -in KEY -out COPY".',
    );
    return undefined;
  }
  if (!PRIVATE_KEY.test(text) && CERTIFICATE.test(text)) {
    place.error(`${path} holds a certificate and no private key. Are "cert" and "key" swapped?`);
    return undefined;
  }
  try {
    return createPrivateKey(text);
  } catch {
    place.error(
      `${path} holds no readable PEM private key. Convert a DER file with "openssl pkey ` +
        '-inform der", or a .pfx or .p12 file with "openssl pkcs12 -nodes".',
    );
    return undefined;
  }
}

/** Catches what only OpenSSL judges, such as a short key or a broken link in the chain. */
function canServe(pair: KeyPair, { path, place }: PemFile): boolean {
  try {
    createSecureContext(pair);
    return true;
  } catch (error) {
    place.error(
      `${path} cannot be served (${messageOf(error)}). ` +
        'Replace it, or drop "cert" and "key" to use the local CA.',
    );
    return false;
  }
}

function warnIfOutOfDate(cert: X509Certificate, { path, place }: PemFile): void {
  const now = Date.now();
  if (Date.parse(cert.validTo) < now) {
    place.warn(`${path} expired on ${cert.validTo}, so clients will refuse it. Renew it.`);
  } else if (Date.parse(cert.validFrom) > now) {
    place.warn(`${path} is not valid before ${cert.validFrom}. Check this computer's clock.`);
  }
}
