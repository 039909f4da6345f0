import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { call } from '../support/client.js';
import { errorsIn, prepareFiles } from '../support/config.js';
import { folderWith, run, upstream } from '../support/servers.js';

const runFiles = (files) => run(join(folderWith(files), 'mockover.yaml'));
const MAPPING = 'mappings:\n  - from: http://localhost:0\n';

describe('include', () => {
  test('takes files, globs and folders, whose own paths count from where they are', async () => {
    const { url } = await runFiles({
      'mockover.yaml': `${MAPPING}    include: [one.json, "globbed/*.yaml", folder]`,
      'one.json': '{"path": "/one", "response": {"raw": "1"}}',
      'globbed/a.yaml':
        'include: ../deep/b.yaml\nmocks:\n  - {path: /two, response: {file: two.txt}}',
      'globbed/two.txt': '2',
      'deep/b.yaml': '- {path: /three, response: {raw: 3}}',
      'folder/x/y.yml': '- {path: /four, response: {raw: 4}}',
    });
    const texts = ['one', 'two', 'three', 'four'].map(
      async (path) => (await call(`${url}/${path}`)).text,
    );
    expect(await Promise.all(texts)).toEqual(['1', '2', '3', '4']);
  });

  test('names a circle', async () => {
    const errors = await errorsIn({
      'mockover.yaml': `${MAPPING}    include: a.yaml`,
      'a.yaml': 'include: b.yaml',
      'b.yaml': 'include: a.yaml',
    });
    expect(errors).toEqual([expect.stringMatching(/^b.yaml:1:10 these files include each other/)]);
  });
});

test("a resource's view and errors are bodies too", async () => {
  const { url } = await runFiles({
    'mockover.yaml': `${MAPPING}    resources:
      - path: /a
        data: [{id: 1}]
        view: {add: {price: "\${UNSET}", rate: 1.10}}
        errors: {missing: {text: "\${UNSET}"}}`,
  });
  expect((await call(`${url}/a/1`)).json()).toEqual({ id: 1, price: '${UNSET}', rate: 1.1 });
  expect((await call(`${url}/a/2`)).json()).toEqual({ text: '${UNSET}' });
});

test('environment variables expand in settings, and never in bodies', async () => {
  const api = await upstream();
  vi.stubEnv('API', api.url).stubEnv('EMPTY', '');
  const { url } = await runFiles({
    'mockover.yaml': `${MAPPING}    to: \${API}
    mocks:
      - path: /raw
        response: {code: "\${EMPTY:-201}", raw: "\${API}", headers: {A: "$\${API}"}}
      - path: /json
        response: {json: {a: "\${API}"}}`,
  });
  const raw = await call(`${url}/raw`);
  expect([raw.status, raw.text, raw.headers.a]).toEqual([201, '${API}', '${API}']);
  expect((await call(`${url}/json`)).json()).toEqual({ a: '${API}' });
  expect((await call(url)).text).toBe('real');
});

test('anchors, merge keys, long integers and written numbers survive', async () => {
  const { url } = await runFiles({
    'mockover.yaml': `x-base: &base {code: 202, headers: {Version: 1.10}}\n${MAPPING}    mocks:
      - path: /
        queries: {id: 9007199254740993, zip: 007}
        response: {<<: *base, json: {id: 9007199254740993}}`,
  });
  const answer = await call(`${url}/?id=9007199254740993&zip=007`);
  expect([answer.status, answer.headers.version, answer.text]).toEqual([
    202,
    '1.10',
    '{"id":9007199254740993}',
  ]);
  expect((await call(`${url}/?id=9007199254740992&zip=007`)).status).toBe(404);
});

const LOOSE = `mappings:
  - from: localhost:0
    mode: STRICT
    mocks:
      - method: get
        path: café?a=1
        response: {code: "404", raw: "é €"}
`;
const utf16 = Buffer.from(`\ufeff${LOOSE}`, 'utf16le');

test.for([
  ['UTF-8', LOOSE],
  ['UTF-8 with a byte-order mark and CRLF', `\ufeff${LOOSE.replaceAll('\n', '\r\n')}`],
  ['UTF-16', utf16],
  ['UTF-16, big-endian', Buffer.from(utf16).swap16()],
  ['Windows-1252', Buffer.from(LOOSE.replace('€', '\x80'), 'latin1')],
])('a loosely written file in %s means the same', async ([, content]) => {
  const answer = await call(`${(await runFiles({ 'mockover.yaml': content })).url}/caf%C3%A9?a=1`);
  expect([answer.status, answer.servedBy, answer.text]).toEqual([404, 'mock', 'é €']);
});

describe('older keys', () => {
  test('give ports to mappings that name none', async () => {
    const { ports } = await prepareFiles(`http-port: 8080
https-port: 8443
debug: false
proxy: localhost:3128
cache-config: {clear-time: 10m, expiration-time: 1h, methods: [GET, POST], max-size: 1000}
mappings:
  - http://*.shop.test: https://*.example.com
  - {from: //both.test, to: //example.com, mocks: }
  - {from: "http://own.test:81", to: "https://example.com"}`);
    expect(
      ports.map(({ wanted, mappings }) => [wanted, mappings.http.length, mappings.https.length]),
    ).toEqual([
      [8080, 2, 0],
      [8443, 0, 1],
      [81, 1, 0],
    ]);
  });

  test('a Lua handler is named in a warning, and its route answers 501', async () => {
    const api = await upstream();
    const { url, app } = await runFiles({
      'mockover.yaml': `${MAPPING}    to: ${api.url}\n    scripts:\n      - {path: "/pay/{id}", script: "print(1)"}`,
    });
    expect(app.prepared.warnings[0].message).toContain('the Lua script for /pay/{id} is not run');
    expect((await call(`${url}/pay/1`)).status).toBe(501);
    expect(api.seen).toEqual([]);
  });
});
