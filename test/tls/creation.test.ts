import { execFile, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { openAuthority } from '../../src/tls/authority.js';
import { folderWith } from '../support/servers.js';
import { contentsOf, handshake } from './support.js';

async function buildChild(): Promise<string> {
  const outfile = join(folderWith(), 'child.cjs');
  const entry = fileURLToPath(new URL('open-in-child.ts', import.meta.url));
  await build({ entryPoints: [entry], outfile, bundle: true, platform: 'node' });
  return outfile;
}

test('processes that start together end up with one CA', async () => {
  const child = await buildChild();
  const folder = folderWith();
  const runs = await Promise.all(
    Array.from({ length: 8 }, () => promisify(execFile)(process.execPath, [child, folder])),
  );
  const opened = runs.map(({ stdout }) => JSON.parse(stdout));

  const files = contentsOf(folder);
  expect(new Set(opened.map(({ cert }) => cert))).toEqual(new Set([files['ca.pem']]));
  expect(opened.filter(({ created }) => created)).toHaveLength(1);
  expect(Object.keys(files)).toHaveLength(4);
});

test('calls that start together end up with one CA', async () => {
  const folder = folderWith();
  const [first, second] = await Promise.all([openAuthority(folder), openAuthority(folder)]);
  expect(first.cert).toBe(second.cert);
  expect(first.created).not.toBe(second.created);
});

test('the next start recovers from a crash at any step', { timeout: 120_000 }, async () => {
  const child = await buildChild();
  let step = 1;
  for (; ; step++) {
    const folder = folderWith();
    const { status } = spawnSync(process.execPath, [child, folder, String(step)]);
    if (status === 0) break;
    expect(status).toBe(9);
    const keyFile = join(folder, 'ca-key.pem');
    const keyBefore = existsSync(keyFile) && readFileSync(keyFile, 'utf8');

    const { cert, issue } = await openAuthority(folder);
    await handshake(issue(['localhost']), cert, 'localhost');
    if (keyBefore) expect(readFileSync(keyFile, 'utf8')).toBe(keyBefore);
    expect(existsSync(join(folder, '.ca-pending'))).toBe(false);
  }
  expect(step).toBeGreaterThan(10);
});
