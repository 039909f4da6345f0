import { createPrivateKey, X509Certificate } from 'node:crypto';
import { join } from 'node:path';
import { UserError } from '../config/user-error.js';
import { CERT_FILE, damagedFile, KEY_FILE, readCaFiles, START_AFRESH } from './ca-files.js';
import { type Signer, signerOf, type Validity } from './x509.js';

/** A stored CA that was found sound. */
export interface Root {
  certFile: string;
  cert: string;
  signer: Signer;
  validity: Validity;
}

export function loadRoot(folder: string): Root {
  const certFile = join(folder, CERT_FILE);
  const keyFile = join(folder, KEY_FILE);
  const pem = readCaFiles(folder);

  const cert = parse(certFile, 'is not a PEM certificate', () => new X509Certificate(pem.cert));
  const key = parse(keyFile, 'is not a plain PEM private key', () => createPrivateKey(pem.key));
  const signer = parse(certFile, 'is not a CA that Mockover made', () => signerOf(cert, key));
  if (!cert.ca || !cert.verify(cert.publicKey)) {
    throw damagedFile(certFile, 'is not an intact, self-signed CA certificate');
  }
  if (!cert.checkPrivateKey(key)) throw damagedFile(keyFile, `is not the key of ${CERT_FILE}`);

  const validity = { notBefore: new Date(cert.validFrom), notAfter: new Date(cert.validTo) };
  return { certFile, cert: cert.toString(), signer, validity };
}

export function checkInDate({ certFile, validity }: Root, now: Date): void {
  const dayOf = (date: Date): string => date.toISOString().slice(0, 10);
  if (now > validity.notAfter) {
    throw new UserError(
      `The local CA in ${certFile} expired on ${dayOf(validity.notAfter)}. ` +
        `To go on, ${START_AFRESH}.`,
    );
  }
  if (now < validity.notBefore) {
    throw new UserError(
      `The local CA in ${certFile} is not valid before ${dayOf(validity.notBefore)}. ` +
        `Correct this computer's clock, or ${START_AFRESH}.`,
    );
  }
}

function parse<Parsed>(file: string, fault: string, read: () => Parsed): Parsed {
  try {
    return read();
  } catch {
    throw damagedFile(file, fault);
  }
}
