import { readFileSync, statSync } from 'node:fs';
import http2 from 'node:http2';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openAuthority } from '../../src/tls/authority.js';
import { call } from '../support/client.js';
import { mockover } from '../support/command.js';
import { errorsOfMapping, warningsIn } from '../support/config.js';
import { ca, caFolder, folderWith, serve } from '../support/servers.js';

const WHO = [
  { path: '/', response: { template: "{{clientCert 'cn' 'nobody'}} {{clientCert.verified}}" } },
];
const identity = (name, more) => ({ name, otherNames: [], ...more });
const serveTls = (tls, mocks = WHO, from = 'https://localhost:0') =>
  serve({ from, mocks }, { tls: { dir: caFolder(), ...tls } });
const outcome = (url, pair) =>
  call(url, pair).then(
    ({ text }) => text.trim(),
    () => 'refused',
  );

const local = await openAuthority(caFolder());

test('each of the five modes takes the clients that it should', async () => {
  const stranger = (await openAuthority(folderWith())).issueClient(identity('eve'));
  const clients = [{}, stranger, local.issueClient(identity('ada'))];
  const table = {};
  for (const mode of ['none', 'request', 'require', 'verify-if-given', 'require-and-verify']) {
    const { url } = await serveTls({ 'client-auth': mode });
    table[mode] = await Promise.all(clients.map((pair) => outcome(url, pair)));
  }
  expect(table).toEqual({
    none: ['nobody', 'nobody', 'nobody'],
    request: ['nobody', 'eve false', 'ada true'],
    require: ['refused', 'eve false', 'ada true'],
    'verify-if-given': ['nobody', 'refused', 'ada true'],
    'require-and-verify': ['refused', 'refused', 'ada true'],
  });
});

test('"client-ca" replaces the local CA, under any host name, and a refusal says why', async () => {
  const other = await openAuthority(folderWith());
  const { url, events } = await serveTls(
    { 'client-ca': other.certFile },
    WHO,
    'https://shop.test:0',
  );
  expect(await outcome(url, other.issueClient(identity('ada')))).toBe('ada true');
  expect(await outcome(url, local.issueClient(identity('bob')))).toBe('refused');
  expect(await outcome(url, {})).toBe('refused');
  expect(events.hints).toEqual([
    expect.stringMatching(/certificate "bob" is not trusted .* "tls.client-ca"/),
    expect.stringMatching(/sent no certificate. Make one with "mockover cert --client NAME"/),
  ]);
});

test('only allowed names and units get in', async () => {
  const { url } = await serveTls({
    'client-names': ['ada', '*.example.com'],
    'client-units': 'Eng',
  });
  const clients = [
    identity('ada', { unit: 'Eng' }),
    identity('app', { unit: 'Eng', otherNames: ['app.example.com'] }),
    identity('bob', { unit: 'Eng' }),
    identity('ada', { unit: 'Sales' }),
  ];
  expect(await Promise.all(clients.map((one) => outcome(url, local.issueClient(one))))).toEqual([
    'ada true',
    'app true',
    'refused',
    'refused',
  ]);
});

test('mocks match on each part of the certificate, and explain a miss', async () => {
  const otherNames = ['a.example.com', 'zoe@example.com', '10.0.0.7', 'spiffe://shop/a,b'];
  const zoe = local.issueClient({ name: 'Zoë', unit: 'Eng', organisation: 'Acme', otherNames });
  const filter = {
    cn: 'Zoë',
    ou: 'Eng',
    o: 'Acme',
    dns: { glob: '*.example.com' },
    email: { glob: '*@example.com' },
    ip: { glob: '10.0.0.*' },
    uri: 'spiffe://shop/a,b',
    issuer: { contains: 'Mockover' },
    verified: true,
  };
  const { url } = await serveTls({ 'client-auth': 'request' }, [
    { id: 'zoe', path: '/', 'client-cert': filter, response: {} },
    { id: 'guest', path: '/', 'client-cert': { exists: false }, response: {} },
    { id: 'ada', path: '/', when: 'clientCert.cn == "ada"', response: {} },
  ]);
  const clients = [zoe, {}, local.issueClient(identity('ada'))];
  expect(await Promise.all(clients.map(async (pair) => (await call(url, pair)).mock))).toEqual([
    'zoe',
    'guest',
    'ada',
  ]);
  const { nearMisses } = (await call(url, local.issueClient(identity('bob')))).json();
  expect(nearMisses.find(({ id }) => id === 'zoe').reason).toContain(
    'wants certificate cn=Zoë, and the request has "bob"',
  );
});

test('HTTP/2 requests carry the certificate too', async () => {
  const { url } = await serveTls({ 'client-auth': 'require-and-verify' });
  const session = http2.connect(url, { ca: ca(), ...local.issueClient(identity('ada')) });
  onTestFinished(() => session.destroy());
  expect((await session.request({ ':path': '/' }).toArray()).join('')).toBe('ada true');
});

test('a port that takes plain HTTP beside required certificates gets a warning', async () => {
  const { urls } = await serveTls({ 'client-auth': 'require' }, WHO, '//localhost:0');
  expect(await outcome(urls[0], {})).toBe('nobody');
  const mapping = 'tls: {client-auth: require}\nmappings: [{from: "//localhost:1"}]';
  expect(await warningsIn(mapping)).toEqual([expect.stringMatching(/also takes plain HTTP/)]);
});

test('mistakes in the set-up are reported', async () => {
  expect(await errorsOfMapping({}, { tls: { 'client-ca': 'gone.pem' } })).toEqual([
    expect.stringMatching(/cannot read gone.pem/),
  ]);
  expect(await warningsIn('- {path: /, client-cert: ada, response: {}}')).toEqual([
    expect.stringMatching(/^mockover.yaml:1:26 no client is asked for a certificate/),
  ]);
});

test('"mockover cert --client" writes a pair that is accepted, and overwrites nothing', async () => {
  const cwd = folderWith({
    'mockover.json': JSON.stringify({ tls: { dir: caFolder() }, mappings: [] }),
  });
  const issue = (...more) => mockover(['cert', '--client', ...more], { cwd });
  expect((await issue('Ada L', '--ou', 'Eng', '--out', 'keys')).out).toContain(
    'Wrote keys/Ada_L.pem',
  );
  const [cert, key] = ['keys/Ada_L.pem', 'keys/Ada_L-key.pem'].map((file) => join(cwd, file));
  expect(statSync(key).mode & 0o777).toBe(0o600);
  const { url } = await serveTls({ 'client-units': 'Eng' });
  expect(await outcome(url, { cert: readFileSync(cert), key: readFileSync(key) })).toBe(
    'Ada L true',
  );
  expect((await issue('Ada L', '--out', 'keys')).err).toContain('exists. Pass --force');
  expect((await issue('ca', '--out', caFolder(), '--force')).err).toContain('is the CA itself');
});
