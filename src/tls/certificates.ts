import { generateKeyPair, generateKeyPairSync, type KeyObject } from 'node:crypto';
import { isIP } from 'node:net';
import { promisify } from 'node:util';
import type { KeyPair } from './key-pair.js';
import { keyIdOf, type Signer, signCertificate, type Validity } from './x509.js';

interface Terms {
  serial: string;
  validity: Validity;
}

const DNS_NAME = 2;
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

/** `names` are spelled as `certificateName` returns them. */
export function makeServerCertificate(names: string[], signer: Signer, terms: Terms): KeyPair {
  // A P-256 key is quick enough to make in the middle of a handshake. An RSA key is not.
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const altNames = names.map((name) =>
    isIP(name) ? { type: IP_ADDRESS, ip: name } : { type: DNS_NAME, value: name },
  );
  const cert = signCertificate(
    {
      ...terms,
      publicKey,
      // Clients match only the alternative names, and a host name may not fit in a subject.
      subject: { organizationName: 'Mockover', commonName: 'Mockover development server' },
      extensions: [
        { name: 'basicConstraints', critical: true, cA: false },
        { name: 'keyUsage', critical: true, digitalSignature: true },
        { name: 'extKeyUsage', serverAuth: true },
        { name: 'subjectAltName', altNames },
      ],
    },
    signer,
  );
  return { cert, key: pemOf(privateKey) };
}
