import { expect, test } from 'vitest';
import { differencesOf } from '../../src/recording/drift/shape.js';
import { mockover } from '../support/command.js';
import { folderWith, freePort, jsonAnswer, upstream } from '../support/servers.js';

function drift(mapping, flags = [], files = {}) {
  const config = JSON.stringify({ mappings: [{ from: 'http://localhost:3000', ...mapping }] });
  return mockover(['drift', ...flags], { cwd: folderWith({ 'mockover.json': config, ...files }) });
}

test.for([
  [{ a: 1, b: 'x', c: null, d: [] }, { a: 2.5, b: null, c: { e: 1 }, d: [{ f: 1 }] }, []],
  [{ items: [{ id: 1 }, { id: 2, tag: 'a' }] }, { items: [{ id: 3, tag: 'b' }, { id: 4 }] }, []],
  [{ users: { 1: { name: 'a' } }, none: {} }, { users: { 7: { name: 'b' } }, none: { 3: 1 } }, []],
  [
    { items: [{ id: 1, old: 1 }] },
    { items: [{ id: '1', fresh: 1 }] },
    ['type items[].id', 'only-in-mock items[].old', 'only-in-real items[].fresh'],
  ],
  [[], { data: [] }, ['type ']],
  [[{ a: 1 }], [{ a: 1 }, { a: 'x' }], ['type [].a']],
])('%j and %j differ in %j', ([mock, real, expected]) => {
  expect(differencesOf(mock, real).map(({ kind, field }) => `${kind} ${field}`)).toEqual(expected);
});

test('mocks of every kind that have the real shape pass, with no other effect', async () => {
  const real = await upstream(jsonAnswer('{"id": 99, "name": "real"}'));
  const mocks = [
    {
      path: '/a/{id}',
      queries: { v: 2 },
      headers: { 'X-Tenant': 't' },
      response: { json: { id: 7, name: '{{firstName}}' }, delay: '1h' },
      webhooks: [{ url: real.url }],
    },
    { path: '/b/{id:int}/', response: { template: '{"id": {{params.id}}, "name": "x"}' } },
    {
      path: '/c/{id}',
      drift: { params: { id: 'x y' } },
      responses: [{ when: 'query.fail', code: 500 }, { file: 'user.json' }],
    },
    { path: '/d', response: { script: 'res.setBody({ id: 1, name: "s" })' } },
  ];
  const mapping = { to: `${real.url}/v1`, upstream: { headers: { 'X-Key': 'k' } }, mocks };
  const { code, out } = await drift(mapping, ['-H', 'Authorization: Bearer t'], {
    'user.json': '{"name": "f", "id": 1}',
  });
  expect([code, out]).toEqual([
    0,
    expect.stringContaining('3 same, 0 drifted, 0 failed, 1 skipped'),
  ]);
  expect(out).toContain('it needs a value for {id}. Pass --param id=VALUE');
  expect(real.seen.map(({ url }) => url).sort()).toEqual(['/v1/a/7?v=2', '/v1/c/x%20y', '/v1/d']);
  expect(real.seen.find(({ url }) => url.includes('/a/')).headers).toMatchObject({
    authorization: 'Bearer t',
    'x-tenant': 't',
    'x-key': 'k',
  });
  expect(
    (await drift(mapping, ['--param', 'id=3', '--only', 'b-id'], { 'user.json': '{}' })).out,
  ).toContain('1/1 same     b-id  GET /b/3/');
});

test('a difference is put into words, and exits with 1', async () => {
  const real = await upstream((request, response) => {
    if (request.url === '/me') jsonAnswer('{"id": "7", "email": "a"}')(request, response);
    else
      response
        .writeHead(request.url === '/page' ? 200 : 401, { 'Content-Type': 'text/html' })
        .end('<p>');
  });
  const mocks = ['/me', '/page', '/private'].map((path) => ({
    path,
    response: { json: { id: 7, name: 'Ada' } },
  }));
  const { code, out } = await drift({ to: real.url, mocks });
  expect(code).toBe(1);
  for (const line of [
    'id is number in the mock, and string in the real answer',
    'name is in the mock, but not in the real answer',
    'email (string) is in the real answer, but not in the mock',
    'the body is application/json in the mock, and text/html in the real answer',
    'the status is 200 in the mock, and 401 in the real answer. To log in',
  ])
    expect(out).toContain(line);
});

test('only reads are sent unless asked, and each skip has its reason', async () => {
  const real = await upstream(jsonAnswer('{}'));
  const mocks = [
    { id: 'write', method: 'POST', path: '/w', drift: { json: { a: 1 } }, response: { json: {} } },
    { id: 'gone', method: 'DELETE', path: '/w', response: {} },
    { id: 'wild', path: '/*', response: {} },
    { id: 'real', path: '/r', response: { patch: {} } },
    { id: 'outage', path: '/o', scenario: 'down', response: {} },
    { id: 'meant', path: '/m', drift: false, response: { code: 500 } },
  ];
  const { code, out, err } = await drift({ to: real.url, mocks }, ['--json']);
  expect([code, real.seen, err]).toEqual([0, [], expect.stringContaining('6/6')]);
  expect(JSON.parse(out).mocks.map(({ id, reason }) => `${id}: ${reason}`)).toEqual([
    'write: POST may change real data. Pass --method POST to send it',
    'gone: DELETE may change real data. Pass --method DELETE to send it',
    'wild: its path has a wildcard',
    'real: its answer is the real one',
    'outage: it belongs to the scenario "down"',
    'meant: it has "drift: false"',
  ]);
  expect(
    JSON.parse((await drift({ to: real.url, mocks }, ['--json', '-X', 'post'])).out).summary,
  ).toEqual({ same: 1, drifted: 0, failed: 0, skipped: 5 });
  expect([real.seen.length, String(await real.seen[0].body)]).toEqual([1, '{"a":1}']);
});

test('an API that cannot be reached, or none, is a failure', async () => {
  const mocks = [{ path: '/', response: {} }];
  expect(await drift({ to: `http://127.0.0.1:${await freePort()}`, mocks })).toMatchObject({
    code: 1,
    out: expect.stringContaining('refused the connection'),
  });
  expect(await drift({ mocks })).toMatchObject({
    code: 1,
    err: expect.stringContaining('pass --to'),
  });
});
