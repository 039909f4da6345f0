import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Place } from '../../src/config/place.js';
import { formatProblem, Problems } from '../../src/config/problems.js';
import { openAuthority } from '../../src/tls/authority.js';
import { type KeyPair, readKeyPair } from '../../src/tls/key-pair.js';
import { folderWith } from '../support/servers.js';
import { DAY, handshake } from './support.js';

async function issuePair(daysAgo = 0): Promise<KeyPair & { ca: string }> {
  const now = () => new Date(Date.now() - daysAgo * DAY);
  const { cert, issue } = await openAuthority(folderWith(), { now });
  return { ...issue(['localhost']), ca: cert };
}

function read(texts: KeyPair, written = { cert: 'cert.pem', key: 'key.pem' }) {
  const folder = folderWith();
  writeFileSync(join(folder, 'cert.pem'), texts.cert);
  writeFileSync(join(folder, 'key.pem'), texts.key);
  const problems = new Problems();
  const pair = readKeyPair(written, new Place({ name: 'config', folder }, problems).at('tls'));
  return {
    pair,
    errors: problems.errors.map(formatProblem),
    warnings: problems.warnings.map(formatProblem),
  };
}

test('a chain and its key are served', async () => {
  const { cert, key, ca } = await issuePair();
  const result = read({ cert: cert + ca, key });
  expect(result).toEqual({ pair: { cert: cert + ca, key }, errors: [], warnings: [] });
  await handshake(result.pair as KeyPair, ca, 'localhost');
});

test('one file may hold both', async () => {
  const { cert, key, ca } = await issuePair();
  const { pair } = read({ cert: key + cert, key: '' }, { cert: 'cert.pem', key: 'cert.pem' });
  await handshake(pair as KeyPair, ca, 'localhost');
});

test('both unreadable files are reported at once', () => {
  expect(read({ cert: '', key: '' }, { cert: 'gone.pem', key: '.' }).errors).toEqual([
    expect.stringMatching(/^config.tls.cert .*gone.pem does not exist. Correct the path/),
    expect.stringMatching(/^config.tls.key .* is a folder/),
  ]);
});

const encrypt = (key: string, type: 'pkcs8' | 'sec1'): string =>
  createPrivateKey(key)
    .export({ type, format: 'pem', cipher: 'aes-256-cbc', passphrase: 'secret' })
    .toString();

const rsaKey = (): string =>
  generateKeyPairSync('rsa', { modulusLength: 2048 })
    .privateKey.export({ type: 'pkcs1', format: 'pem' })
    .toString();

type Spoil = (pair: KeyPair & { ca: string }) => Partial<KeyPair>;
test.each<[string, Spoil, RegExp]>([
  ['swapped files', ({ cert, key }) => ({ cert: key, key: cert }), /tls.cert .*swapped\?/],
  ['a certificate as key', ({ cert }) => ({ key: cert }), /tls.key .*swapped\?/],
  ['an encrypted key', ({ key }) => ({ key: encrypt(key, 'pkcs8') }), /tls.key .*passphrase/],
  ['an old encrypted key', ({ key }) => ({ key: encrypt(key, 'sec1') }), /tls.key .*passphrase/],
  ['an unrelated key', () => ({ key: rsaKey() }), /tls.key .*is not the key/],
  ['a reversed chain', ({ cert, ca }) => ({ cert: ca + cert }), /server's certificate first/],
  ['a cut chain', ({ cert, ca }) => ({ cert: cert + ca.slice(0, 200) }), /cannot be served/],
  ['a cut key', ({ key }) => ({ key: key.slice(0, 120) }), /tls.key .*no readable PEM/],
  ['an empty certificate', () => ({ cert: '' }), /tls.cert .*no readable PEM/],
])('%s: an error that shows no key text', async (_name, spoil, says) => {
  const good = await issuePair();
  const { pair, errors } = read({ ...good, ...spoil(good) });
  expect(pair).toBeUndefined();
  expect(errors[0]).toMatch(says);
  expect(errors.join()).not.toContain(good.key.split('\n')[1]);
});

test('a key pasted in place of its path is not echoed', async () => {
  const good = await issuePair();
  for (const key of [good.key, btoa(good.key)]) {
    expect(read(good, { cert: 'cert.pem', key }).errors).toEqual([
      'config.tls  "key" takes a file\'s path. Save the PEM text and name that file.',
    ]);
  }
});

test.each([
  [400, /tls.cert .*warning: .*expired on .*Renew it/],
  [-10, /tls.cert .*warning: .*not valid before/],
])('a certificate issued %i days ago is only a warning', async (daysAgo, says) => {
  const { cert, key } = await issuePair(daysAgo);
  expect(read({ cert, key })).toEqual({
    pair: { cert, key },
    errors: [],
    warnings: [expect.stringMatching(says)],
  });
});
