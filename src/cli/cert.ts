import { noInputs } from '../config/inputs.js';
import { configFileIn, loadConfig } from '../config/load.js';
import { Problems } from '../config/problems.js';
import { UserError } from '../config/user-error.js';
import { FORMATS } from '../importers/formats.js';
import { authorityFolder } from '../server/certificates.js';
import { openAuthority } from '../tls/authority.js';
import { type ClientFlags, writeClientCertificate } from './client-cert.js';
import { trustSteps } from './trust-steps.js';

export async function cert(
  file: string | undefined,
  flags: ClientFlags & { path?: boolean },
): Promise<void> {
  const stray = (['ou', 'org', 'san', 'out'] as const).find((key) => flags[key] !== undefined);
  if (stray && flags.client === undefined)
    throw new UserError(`--${stray} is for a client certificate. Add --client NAME.`);
  const problems = new Problems();
  const config = await loadConfig(
    file ?? configFileIn(process.cwd()) ?? {},
    {},
    { problems, inputs: noInputs(), formats: FORMATS },
  );
  problems.throwIfErrors();
  const authority = await openAuthority(authorityFolder(config));
  if (flags.client !== undefined) return console.log(writeClientCertificate(authority, flags));
  const { certFile, created } = authority;
  if (flags.path) return console.log(certFile);
  const title = created ? 'Made a local CA' : 'The local CA is';
  console.log(`${title}: ${certFile}\n\n${trustSteps(certFile, process.platform)}`);
}
