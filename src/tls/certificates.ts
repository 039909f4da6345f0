import { generateKeyPair, generateKeyPairSync, type KeyObject } from 'node:crypto';
import { isIP } from 'node:net';
import { promisify } from 'node:util';
import type { KeyPair } from './key-pair.js';
import { keyIdOf, type Signer, signCertificate, type Validity } from './x509.js';

interface Terms {
  serial: string;
  validity: Validity;
}

// The kinds of GeneralName (RFC 5280, section 4.2.1.6).
const EMAIL = 1;
const DNS_NAME = 2;
const URI = 6;
const IP_ADDRESS = 7;

const pemOf = (key: KeyObject): string => key.export({ type: 'pkcs8', format: 'pem' }).toString();

/** A self-signed root. `owner` tells it from other people's in a trust store. */
export async function makeRoot(owner: string, terms: Terms): Promise<KeyPair> {
  const { publicKey, privateKey } = await promisify(generateKeyPair)('rsa', {
    modulusLength: 2048,
  });
  const cert = signCertificate(
    {
      ...terms,
      publicKey,
      subject: {
        organizationName: 'Mockover',
        organizationalUnitName: owner,
        // Clients look an issuer up by name, so two roots must never share one.
        commonName: `Mockover local CA ${terms.serial.slice(-8)}`,
      },
      extensions: [
        { name: 'basicConstraints', critical: true, cA: true, pathLenConstraint: 0 },
        { name: 'keyUsage', critical: true, keyCertSign: true, cRLSign: true },
      ],
    },
    { key: privateKey, keyId: keyIdOf(publicKey) },
  );
  return { cert, key: pemOf(privateKey) };
}

/** Who a client certificate is for. */
export interface ClientIdentity {
  name: string;
  unit?: string | undefined;
  organisation?: string | undefined;
  /** Host names, IP addresses, email addresses and URIs. */
  otherNames: string[];
}

function alternativeName(name: string): object {
  if (isIP(name)) return { type: IP_ADDRESS, ip: name };
  return { type: name.includes(':') ? URI : name.includes('@') ? EMAIL : DNS_NAME, value: name };
}

function makeLeaf(
  { subject, names, use }: { subject: Record<string, string>; names: string[]; use: string },
  signer: Signer,
  terms: Terms,
): KeyPair {
  // A P-256 key is quick enough to make in the middle of a handshake. An RSA key is not.
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const extensions = [
    { name: 'basicConstraints', critical: true, cA: false },
    { name: 'keyUsage', critical: true, digitalSignature: true },
    { name: 'extKeyUsage', [use]: true },
    ...(names.length > 0 ? [{ name: 'subjectAltName', altNames: names.map(alternativeName) }] : []),
  ];
  const cert = signCertificate({ ...terms, publicKey, subject, extensions }, signer);
  return { cert, key: pemOf(privateKey) };
}

/** `names` are spelled as `certificateName` returns them. */
export function makeServerCertificate(names: string[], signer: Signer, terms: Terms): KeyPair {
  // Clients match only the alternative names, and a host name may not fit in a subject.
  const subject = { organizationName: 'Mockover', commonName: 'Mockover development server' };
  return makeLeaf({ subject, names, use: 'serverAuth' }, signer, terms);
}

export function makeClientCertificate(
  { name, unit, organisation, otherNames: names }: ClientIdentity,
  signer: Signer,
  terms: Terms,
): KeyPair {
  const subject = {
    ...(organisation && { organizationName: organisation }),
    ...(unit && { organizationalUnitName: unit }),
    commonName: name,
  };
  return makeLeaf({ subject, names, use: 'clientAuth' }, signer, terms);
}
