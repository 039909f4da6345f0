import type { PeerCertificate } from 'node:tls';

/** A client's certificate, as filters, templates and scripts see it. */
export interface ClientCertificate {
  cn: string | undefined;
  ou: string[];
  o: string | undefined;
  dns: string[];
  email: string[];
  ip: string[];
  uri: string[];
  issuer: string | undefined;
  serial: string;
  fingerprint: string;
  notBefore: string;
  notAfter: string;
  verified: boolean;
}

const all = (values: string | string[] | undefined): string[] => [values ?? []].flat();

/** Node quotes a name as JSON where a comma in it could pass for the next name. */
function alternativeNames(list: string, kind: string): string[] {
  const entries = [...list.matchAll(/([^:,]+):("(?:\\.|[^"\\])*"|[^,]*)(?:, |$)/g)];
  return entries
    .filter(([, label]) => label === kind)
    .map(([, , value = '']) => (value.startsWith('"') ? JSON.parse(value) : value));
}

/** Nothing if the client sent none. */
export function describeCertificate(
  peer: Partial<PeerCertificate> | null,
  verified: boolean,
): ClientCertificate | undefined {
  if (!peer?.raw) return undefined;
  const { subject, issuer, subjectaltname = '', valid_from = '', valid_to = '' } = peer;
  return {
    cn: all(subject?.CN)[0],
    ou: all(subject?.OU),
    o: all(subject?.O)[0],
    dns: alternativeNames(subjectaltname, 'DNS'),
    email: alternativeNames(subjectaltname, 'email'),
    ip: alternativeNames(subjectaltname, 'IP Address'),
    uri: alternativeNames(subjectaltname, 'URI'),
    issuer: all(issuer?.CN)[0],
    serial: peer.serialNumber?.toLowerCase() ?? '',
    fingerprint: peer.fingerprint256?.replaceAll(':', '').toLowerCase() ?? '',
    notBefore: new Date(valid_from).toJSON(),
    notAfter: new Date(valid_to).toJSON(),
    verified,
  };
}
