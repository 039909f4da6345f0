import { noInputs } from '../app/prepare.js';
import { configFileIn, loadConfig } from '../config/load.js';
import { Problems } from '../config/problems.js';
import { FORMATS } from '../importers/formats.js';
import { authorityFolder } from '../server/certificates.js';
import { openAuthority } from '../tls/authority.js';
import { trustSteps } from './trust-steps.js';

export async function cert(file: string | undefined, flags: { path?: boolean }): Promise<void> {
  const problems = new Problems();
  const config = await loadConfig(
    file ?? configFileIn(process.cwd()) ?? {},
    {},
    { problems, inputs: noInputs(), formats: FORMATS },
  );
  problems.throwIfErrors();
  const { certFile, created } = await openAuthority(authorityFolder(config));
  if (flags.path) return console.log(certFile);
  const title = created ? 'Made a local CA' : 'The local CA is';
  console.log(`${title}: ${certFile}\n\n${trustSteps(certFile, process.platform)}`);
}
