import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { UserError } from '../config/user-error.js';
import type { Authority } from '../tls/authority.js';

export interface ClientFlags {
  client?: string;
  ou?: string;
  org?: string;
  san?: string[];
  out?: string;
  force?: boolean;
}

/** RFC 5280's bound on the parts of a name. */
const MAX_LENGTH = 64;

/** Writes a certificate for mutual TLS, and gives what to tell the user. */
export function writeClientCertificate(authority: Authority, flags: ClientFlags): string {
  const { client: name = '', ou, org, san = [], out = '.', force } = flags;
  for (const [flag, value] of Object.entries({ client: name, ou, org })) {
    if (value !== undefined && (!value.trim() || [...value].length > MAX_LENGTH))
      throw new UserError(`--${flag} takes a name of 1 to ${MAX_LENGTH} characters.`);
  }
  const stem = join(out, name.replace(/[^\p{L}\p{N}_@.-]+|^[.-]/gu, '_'));
  const [certFile, keyFile] = [`${stem}.pem`, `${stem}-key.pem`];
  const taken = [certFile, keyFile].find(existsSync);
  const isOfCa = (file: string): boolean =>
    file.replace(/-key\.pem$/, '.pem') === authority.certFile.toLowerCase();
  // Not even by force: a client called "ca" must not replace the CA.
  if ([certFile, keyFile].some((file) => isOfCa(resolve(file).toLowerCase())))
    throw new UserError(`${certFile} is the CA itself. Choose another name, or another --out.`);
  if (taken && !force) throw new UserError(`${taken} exists. Pass --force, or another --out.`);

  const pair = authority.issueClient({ name, unit: ou, organisation: org, otherNames: san });
  mkdirSync(out, { recursive: true });
  writeFileSync(keyFile, pair.key, { mode: 0o600 });
  writeFileSync(certFile, pair.cert);
  return [
    `Wrote ${certFile} and ${keyFile}, valid for a year. Keep the key out of git.`,
    '',
    `  curl --cacert "${authority.certFile}" --cert ${certFile} --key ${keyFile} https://localhost:PORT`,
    '',
    'A browser imports the two as one file:',
    '',
    `  openssl pkcs12 -export -in ${certFile} -inkey ${keyFile} -out ${stem}.p12`,
  ].join('\n');
}
