import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { UserError } from '../../src/config/user-error.js';
import { type Authority, openAuthority } from '../../src/tls/authority.js';
import { needProgram } from '../support/programs.js';
import { folderWith } from '../support/servers.js';
import { contentsOf, DAY, handshake } from './support.js';

test('the CA is made once and survives a restart', async () => {
  const folder = join(folderWith(), 'not', 'there');
  const first = await openAuthority(folder);
  const second = await openAuthority(folder);

  expect([first.created, second.created]).toEqual([true, false]);
  expect(second.certFile).toBe(join(folder, 'ca.pem'));
  expect(contentsOf(folder)).toEqual({
    '.gitignore': expect.any(String),
    'ca-format.json': '{"version": 1}\n',
    'ca-key.pem': expect.stringContaining('BEGIN PRIVATE KEY'),
    'ca.pem': first.cert,
  });
  await handshake(second.issue(['localhost']), first.cert, 'localhost');
});

test.skipIf(process.platform === 'win32')('only its owner can read the key', async () => {
  const folder = folderWith();
  await openAuthority(folder);
  expect(statSync(join(folder, 'ca-key.pem')).mode & 0o777).toBe(0o600);
});

test('deleting the certificate and the key gives a new CA', async () => {
  const folder = folderWith();
  await openAuthority(folder);
  rmSync(join(folder, 'ca.pem'));
  rmSync(join(folder, 'ca-key.pem'));
  expect((await openAuthority(folder)).created).toBe(true);
});

describe('git', () => {
  test("sees the user's files and none of the CA's", async (context) => {
    needProgram(context, 'git');
    const folder = folderWith();
    writeFileSync(join(folder, 'mine.pem'), 'mine');
    await openAuthority(folder);
    const git = (...args: string[]) =>
      execFileSync('git', args, { cwd: folder, encoding: 'utf8', env: { PATH: process.env.PATH } });
    git('init', '--quiet', '--initial-branch=main');
    expect(git('status', '--porcelain')).toBe('?? .gitignore\n?? mine.pem\n');
  });

  test("the user's own .gitignore is left alone, and a lost one comes back", async () => {
    const folder = folderWith();
    const file = join(folder, '.gitignore');
    writeFileSync(file, '*\n');
    await openAuthority(folder);
    expect(readFileSync(file, 'utf8')).toBe('*\n');

    rmSync(file);
    await openAuthority(folder);
    expect(readFileSync(file, 'utf8')).toContain('/ca-key.pem\n');
  });
});

describe('an unusable CA is reported and left as it is', () => {
  function withBrokenSignature({ cert }: Authority): string {
    const at = cert.indexOf('\n-----END') - 10;
    return cert.slice(0, at) + (cert[at] === 'A' ? 'B' : 'A') + cert.slice(at + 1);
  }

  type Replace = (authority: Authority) => string | undefined;
  test.each<[file: string, says: string, replace: Replace]>([
    ['ca.pem', 'is missing', () => undefined],
    ['ca-key.pem', 'is missing', () => undefined],
    ['ca-format.json', 'is missing', () => undefined],
    ['ca.pem', 'is not a PEM certificate', ({ cert }) => cert.slice(0, 300)],
    ['ca.pem', 'is not a CA', ({ issue }) => issue(['a.test']).cert],
    ['ca.pem', 'is not an intact', withBrokenSignature],
    ['ca-key.pem', 'is not a plain PEM private key', () => ''],
    ['ca-key.pem', 'is not the key of ca.pem', ({ issue }) => issue(['a.test']).key],
    ['ca-format.json', 'is damaged', () => 'null'],
    ['ca-format.json', 'says that this CA has format 2', () => '{"version": 2}'],
  ])('%s %s', async (name, says, replace) => {
    const folder = folderWith();
    const file = join(folder, name);
    const text = replace(await openAuthority(folder));
    if (text === undefined) rmSync(file);
    else writeFileSync(file, text);
    const before = contentsOf(folder);

    const opening = openAuthority(folder);
    await expect(opening).rejects.toThrow(UserError);
    await expect(opening).rejects.toThrow(`${file} ${says}`);
    expect(contentsOf(folder)).toEqual(before);
  });

  test('a newer format, whose files have other names', async () => {
    const folder = folderWith();
    writeFileSync(join(folder, 'ca-format.json'), '{"version": 2}');
    await expect(openAuthority(folder)).rejects.toThrow('Upgrade Mockover');
    expect(Object.keys(contentsOf(folder))).toEqual(['ca-format.json']);
  });

  test('out of date, at the start or while running', async () => {
    const folder = folderWith();
    let time = Date.UTC(2030, 0, 10);
    const now = () => new Date(time);
    const { issue, certFile } = await openAuthority(folder, { now });

    time += 3651 * DAY;
    const expired = `${certFile} expired on 2040-01-08. To go on, delete ca.pem and ca-key.pem`;
    expect(() => issue(['localhost'])).toThrow(expired);
    await expect(openAuthority(folder, { now })).rejects.toThrow(expired);

    time = Date.UTC(2029, 0, 1);
    await expect(openAuthority(folder, { now })).rejects.toThrow('not valid before 2030-01-09');
  });
});

test('a folder that cannot be used points to tls.dir', async () => {
  const folder = folderWith();
  writeFileSync(join(folder, 'file'), '');
  await expect(openAuthority(join(folder, 'file'))).rejects.toThrow(/Cannot store.*tls\.dir/);

  mkdirSync(join(folder, 'ca.pem'));
  await expect(openAuthority(folder)).rejects.toThrow(/Cannot read .*ca\.pem.*tls\.dir/);
});
