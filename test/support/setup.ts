import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openAuthority } from '../../src/tls/authority.js';

export default async function setup(project) {
  const folder = mkdtempSync(join(tmpdir(), 'mockover-ca-'));
  await openAuthority(folder);
  process.env.XDG_CACHE_HOME = join(folder, 'cache');
  project.provide('caFolder', folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
