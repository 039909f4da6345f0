import { createHash, type KeyObject, sign, X509Certificate } from 'node:crypto';
import forge from 'node-forge';

const { asn1, pki } = forge;
type Asn1 = forge.asn1.Asn1;

export type RandomBytes = (length: number) => Uint8Array;

export interface Validity {
  notBefore: Date;
  notAfter: Date;
}

/** What a certificate says about its holder. */
export interface Claims {
  /** By attribute name, such as `commonName`. */
  subject: Record<string, string>;
  publicKey: KeyObject;
  serial: string;
  validity: Validity;
  /** In node-forge's notation. The two key identifiers are added on signing. */
  extensions: object[];
}

/** Who signs. The key is RSA. */
export interface Signer {
  key: KeyObject;
  keyId: string;
  /** Absent when a certificate signs itself. */
  name?: Asn1;
}

// Positions in a TBSCertificate (RFC 5280, section 4.1).
const ISSUER = 3;
const SUBJECT = 5;
const PUBLIC_KEY = 6;

const SHA256_WITH_RSA = '1.2.840.113549.1.1.11';
const MAX_ATTRIBUTE_LENGTH = 64;

// node-forge can encode only RSA keys. This one holds the place of the real key, of any type.
const STAND_IN_KEY = pki.setRsaPublicKey(forge.jsbn.BigInteger.ONE, forge.jsbn.BigInteger.ONE);

const decode = (der: Buffer): Asn1 => asn1.fromDer(der.toString('binary'));
const encode = (value: Asn1): Buffer => Buffer.from(asn1.toDer(value).getBytes(), 'binary');
const partsOf = (sequence: Asn1): Asn1[] => sequence.value as Asn1[];
const spkiOf = (key: KeyObject): Buffer => key.export({ type: 'spki', format: 'der' });

/** A serial in hex. Its top bits are 01, which makes it positive with no leading zero to strip. */
export function randomSerial(randomBytes: RandomBytes): string {
  const bytes = Buffer.from(randomBytes(16));
  bytes[0] = (bytes.readUInt8(0) & 0x3f) | 0x40;
  return bytes.toString('hex');
}

export function keyIdOf(publicKey: KeyObject): string {
  return createHash('sha256').update(spkiOf(publicKey)).digest().toString('binary', 0, 20);
}

/** Throws unless `cert` is an RSA certificate with a subject key identifier. */
export function signerOf(cert: X509Certificate, key: KeyObject): Signer {
  const parsed = pki.certificateFromAsn1(decode(cert.raw));
  const { subjectKeyIdentifier } = parsed.getExtension('subjectKeyIdentifier') as {
    subjectKeyIdentifier: string;
  };
  return {
    key,
    keyId: forge.util.hexToBytes(subjectKeyIdentifier),
    // Copied as encoded, since node-forge garbles a non-ASCII name that it reads and writes again.
    name: partsOf(parsed.tbsCertificate)[SUBJECT],
  };
}

/** Returns the certificate as PEM. */
export function signCertificate(claims: Claims, signer: Signer): string {
  const draft = draftCertificate(claims, signer.keyId);
  const [body] = partsOf(pki.certificateToAsn1(draft)) as [Asn1];
  const fields = partsOf(body);
  fields[PUBLIC_KEY] = decode(spkiOf(claims.publicKey));
  fields[ISSUER] = signer.name ?? (fields[SUBJECT] as Asn1);

  draft.tbsCertificate = body;
  // Native signing, because node-forge's own would stall a handshake for tens of milliseconds.
  draft.signature = sign('sha256', encode(body), signer.key).toString('binary');
  return new X509Certificate(encode(pki.certificateToAsn1(draft))).toString();
}

function draftCertificate(claims: Claims, signerKeyId: string): forge.pki.Certificate {
  const draft = pki.createCertificate();
  draft.serialNumber = claims.serial;
  draft.validity = claims.validity;
  draft.publicKey = STAND_IN_KEY;
  draft.signatureOid = SHA256_WITH_RSA;
  draft.siginfo.algorithmOid = SHA256_WITH_RSA;
  draft.setSubject(
    Object.entries(claims.subject).map(([name, value]) => ({
      name,
      value: [...value].slice(0, MAX_ATTRIBUTE_LENGTH).join(''),
      // Despite its name and declared type, this field takes the string's ASN.1 type.
      valueTagClass: asn1.Type.UTF8 as number,
    })),
  );
  const keyId = keyIdOf(claims.publicKey);
  draft.setExtensions([
    ...claims.extensions,
    {
      name: 'subjectKeyIdentifier',
      value: asn1.create(asn1.Class.UNIVERSAL, asn1.Type.OCTETSTRING, false, keyId),
    },
    { name: 'authorityKeyIdentifier', keyIdentifier: signerKeyId },
  ]);
  return draft;
}
