import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, run, upstream } from '../support/servers.js';
import { adminOf, steered } from './support.js';

const CART = { id: 'cart', path: '/cart', response: { raw: 'file' } };
const YAML = { 'Content-Type': 'application/yaml' };

test('a run-time mock wins over the file, the newest first, until it is deleted', async () => {
  const { admin, ask } = await steered({ mocks: [{ ...CART, priority: 9 }] });
  const added = await admin('POST', '/mocks', {
    path: '/*',
    response: { raw: 'first', delay: '1ms' },
  });
  expect([added.status, added.json()]).toEqual([
    201,
    {
      id: 'all',
      path: '/*',
      response: { raw: 'first', delay: '1ms' },
      enabled: true,
      pinned: null,
      'x-mockover': { mapping: 'shop', source: 'runtime', calls: 0 },
    },
  ]);
  await admin('POST', '/mocks', { path: '/*', response: { raw: 'second' } });
  expect((await admin('GET', '/mocks')).json().map(({ id }) => id)).toEqual([
    'all-2',
    'all',
    'cart',
  ]);
  const texts = [];
  for (const id of ['all-2', 'all', 'cart']) {
    texts.push((await ask('/cart')).text);
    await admin('DELETE', `/mocks/${id}`);
  }
  expect([texts, (await ask('/cart')).status]).toEqual([['second', 'first', 'file'], 404]);
  expect((await admin('POST', '/mocks', CART)).status).toBe(201);
  expect((await admin('POST', '/mocks', CART)).status).toBe(409);
});

test('an edited mock keeps its rank, and what is read can be sent back', async () => {
  const { admin, ask } = await steered({
    mocks: [CART, { id: 'rest', path: '/*', response: { code: 500, raw: 'a' } }],
  });
  await admin('PATCH', '/mocks/rest', { response: { code: 503 } });
  const read = (await admin('GET', '/mocks/rest')).json();
  expect([read.response, read['x-mockover'].source]).toEqual([{ code: 503, raw: 'a' }, 'edited']);
  expect((await admin('PUT', '/mocks/rest', read)).json()).toEqual(read);
  expect([(await ask('/cart')).text, (await ask('/x')).status]).toEqual(['file', 503]);
});

test('one named response can be pinned, whatever its "when" and weight', async () => {
  const responses = [
    { name: 'ok', when: 'query.a' },
    { name: 'down', code: 503, when: 'query.b', weight: 0 },
  ];
  const { admin, ask } = await steered({ mocks: [{ id: 'a', path: '/', responses }] });
  expect((await admin('PATCH', '/mocks/a', { pinned: 'dwon' })).json().message).toContain(
    'Did you mean "down"?',
  );
  expect((await admin('PATCH', '/mocks/a', { pinned: 'down' })).json().pinned).toBe('down');
  expect((await ask('/')).status).toBe(503);
  await admin('PATCH', '/mocks/a', { pinned: null });
  expect([(await ask('/')).status, (await ask('/?a=1')).status]).toEqual([404, 200]);
});

test('changes outlast a reload, follow the file below them, and go with a reset', async () => {
  const config = (text, to) =>
    JSON.stringify({
      admin: { port: 0 },
      mappings: [
        {
          name: 'shop',
          from: 'localhost:0',
          to,
          mocks: [{ ...CART, enabled: false, response: { raw: text } }],
        },
      ],
    });
  const file = join(folderWith({ 'a.json': config('old', (await upstream()).url) }), 'a.json');
  const running = await run(file);
  const { admin, ask } = adminOf(running);
  await admin('PATCH', '/mocks/cart', { enabled: true });
  await admin('POST', '/mocks', { path: '/new', response: { raw: 'added' } });
  await admin('POST', '/mocks', { path: '/real', response: { forward: true } });

  writeFileSync(file, '{');
  await running.app.reload();
  expect((await admin('GET', '/status')).json().configError).toContain('a.json:1');
  writeFileSync(file, config('new'));
  await running.app.reload();
  expect([
    (await ask('/cart')).text,
    (await ask('/new')).text,
    (await admin('GET', '/status')).json().configError,
  ]).toEqual(['new', 'added', null]);
  expect((await ask('/real')).json().message).toContain('there is no upstream to forward to');

  await admin('POST', '/reset');
  expect([(await ask('/cart')).status, (await ask('/new')).status]).toEqual([404, 404]);
});

test('a reset also restarts state, sequences, limits, seeds, modes and the scenario', async () => {
  const mocks = [
    {
      path: '/',
      pick: 'sequence',
      'rate-limit': { max: 2 },
      state: { increment: 'n' },
      responses: [{ template: '{{state.n}} {{uuid}}' }, { raw: 'later' }],
    },
    { path: '/', scenario: 'outage', response: { code: 503 } },
  ];
  const { admin, ask } = await steered({ to: (await upstream()).url, mocks }, { seed: 1 });
  const round = async () => [
    (await ask('/')).text,
    (await ask('/')).text,
    (await ask('/other')).text,
  ];
  const first = await round();
  expect((await admin('PUT', '/scenario', { scenario: 'outage' })).json()).toEqual({
    scenario: 'outage',
    available: ['outage'],
  });
  expect((await admin('PATCH', '/mappings/shop', { mode: 'strict' })).json().mode).toBe('strict');
  expect([(await ask('/')).status, (await ask('/other')).status]).toEqual([503, 404]);
  await admin('POST', '/reset');
  expect([
    (await admin('GET', '/requests')).json(),
    (await admin('GET', '/scenario')).json().scenario,
  ]).toEqual([[], null]);
  expect(await round()).toEqual(first);
});

test('explain knows the mocks of the run time', async () => {
  const { admin, url } = await steered({ mocks: [CART] });
  await admin('POST', '/mocks', {
    id: 'big',
    path: '/cart',
    when: 'body.total > 100',
    response: {},
  });
  expect(
    (
      await admin('POST', '/explain', { method: 'POST', url: `${url}/cart`, body: { total: 5 } })
    ).json(),
  ).toMatchObject({
    mock: 'cart',
    others: [{ id: 'big', reason: 'wants body total to be above 100, and it is 5' }],
  });
});

describe('bad input', () => {
  test.for([
    ['POST', '/mocks', { path: '/a', response: { dealy: 1 } }, 'response.dealy'],
    [
      'POST',
      '/mocks',
      { path: '/a', responses: [{ template: '{{nope}}' }] },
      'responses[0].template',
    ],
    ['POST', '/mocks', { path: '/a', when: 'a ==', response: {} }, 'when'],
    ['POST', '/mocks', { path: '/a/{', response: {} }, 'path'],
    ['POST', '/mocks', { path: '/a', response: { handler: 'x' } }, 'response.handler'],
    ['PUT', '/mocks/cart', { ...CART, id: 'other' }, 'id'],
    ['PATCH', '/mocks/cart', { enabled: false, response: { code: 9 } }, 'response.code'],
    ['PATCH', '/mocks/cart', { enabled: 'maybe' }, 'enabled'],
    ['PUT', '/scenario', { scenario: 'nope' }, 'scenario'],
    ['PUT', '/scenario', {}, 'scenario'],
    ['PATCH', '/mappings/shop', { mode: 'fallback' }, 'mode'],
    ['POST', '/mocks/cart/verify', { exactly: -1 }, 'exactly'],
    ['POST', '/explain', {}, 'url'],
    ['POST', '/reset', { only: 'mocks' }, 'only'],
    ['GET', '/requests?limt=1', undefined, 'limt'],
  ])('%s %s %j names %s, and changes nothing', async ([method, path, body, field]) => {
    const { admin } = await steered({ mocks: [CART] });
    const before = (await admin('GET', '/mocks')).text;
    const answer = await admin(method, path, body);
    expect([answer.status, answer.json().errors.map((one) => one.field)]).toEqual([400, [field]]);
    expect((await admin('GET', '/mocks')).text).toBe(before);
  });

  test('in YAML it has a line, and a body that is no mock is told so', async () => {
    const { admin } = await steered();
    const errors = async (text) => (await admin('POST', '/mocks', text, YAML)).json().errors;
    expect(await errors('path: /a\nresponse:\n  code: x')).toMatchObject([
      { field: 'response.code', line: 3, column: 9 },
    ]);
    expect(await errors('path: /a\n\tresponse: {}')).toMatchObject([{ line: 2 }]);
    expect((await admin('POST', '/mocks', '{"path"')).json().message).toContain('not valid JSON');
    expect((await admin('POST', '/mocks', [])).json().message).toContain('must be one mock');
    expect((await admin('GET', '/mocks?mapping=shpo')).json().message).toContain(
      'Did you mean "shop"?',
    );
  });
});

test("a file named through the API must lie under the config's folder", async () => {
  const folder = folderWith({
    'app/mockover.yaml': 'admin: {port: 0}\nmappings: [{from: "localhost:0"}]',
    'app/in.json': '{"$ref": "../canary.json"}',
    'canary.json': '{}',
  });
  symlinkSync(folder, join(folder, 'app/link'));
  const { admin, ask } = adminOf(await run(join(folder, 'app/mockover.yaml')));
  const outside = [
    { response: { file: '../canary.json' } },
    { response: { file: join(folder, 'canary.json') } },
    { response: { file: 'link/canary.json' } },
    { response: { file: '../{{query.f}}' } },
    { response: { 'script-file': '../canary.json' } },
    { response: {}, 'store-uploads': 'link/new' },
    { response: {}, validate: { body: 'in.json' } },
  ];
  for (const mock of outside) {
    expect(
      (await admin('POST', '/mocks', { path: '/', ...mock })).json().message,
      JSON.stringify(mock),
    ).toContain("outside the config's folder");
  }
  await admin('POST', '/mocks', { path: '/', response: { file: '{{{query.f}}}' } });
  const statuses = ['in.json', '../canary.json', 'link/canary.json'].map(
    async (name) => (await ask(`/?f=${name}`)).status,
  );
  expect(await Promise.all(statuses)).toEqual([200, 403, 403]);
});

describe('scopes', () => {
  test('have their own mocks, state, sequences, journal and counts', async () => {
    const mocks = [
      {
        id: 'n',
        path: '/',
        pick: 'cycle',
        state: { increment: 'n' },
        responses: [{ json: '{{state.n}}' }, { raw: 'second' }],
      },
    ];
    const { inScope, ...ordinary } = await steered({ mocks });
    const [a, b] = [inScope('a'), inScope('b')];
    await a.admin('POST', '/mocks', { path: '/own', response: {} });
    const seen = [];
    for (const one of [a, b, ordinary])
      seen.push([(await one.ask('/')).text, (await one.ask('/own')).status]);
    expect(seen).toEqual([
      ['1', 200],
      ['1', 404],
      ['1', 404],
    ]);
    await b.admin('POST', '/reset');
    const facts = async ({ admin }) => [
      (await admin('GET', '/requests')).json().length,
      (await admin('GET', '/mocks/n/verify')).json().callCount,
      (await admin('GET', '/datastore')).json().data.length,
    ];
    expect([await facts(a), await facts(b), await facts(ordinary)]).toEqual([
      [2, 1, 1],
      [0, 0, 0],
      [2, 1, 1],
    ]);
  });

  test('have short names', async () => {
    const { ask, admin } = (await steered()).inScope('x'.repeat(201));
    expect([(await ask('/')).status, (await admin('GET', '/mocks')).status]).toEqual([400, 400]);
  });

  test('expire when idle, with their state', async () => {
    const mocks = [{ path: '/', state: { increment: 'n' }, response: { json: '{{state.n}}' } }];
    const { inScope, admin, app } = await steered({ mocks }, { limits: { 'scope-idle': '30ms' } });
    expect((await inScope('a').ask('/')).text).toBe('1');
    await expect.poll(async () => (await admin('GET', '/status')).json().scopes).toEqual([]);
    expect(app.prepared.setting.runtime.store.scopes().size).toBe(0);
  });
});

test('through a reload, a switch stays with its mock, and deleting ours uncovers the new one', async () => {
  const on = (tab) => ({ path: '/x', queries: { tab }, response: { raw: tab } });
  const config = (...mocks) =>
    JSON.stringify({ admin: { port: 0 }, mappings: [{ from: 'localhost:0', mocks }] });
  const file = join(folderWith({ 'a.json': config(on('a'), on('b')) }), 'a.json');
  const running = await run(file);
  const { admin, ask } = adminOf(running);
  await admin('PATCH', '/mocks/x', { enabled: false });
  await admin('POST', '/mocks', { ...CART, response: {} });
  writeFileSync(file, config(on('c'), on('a'), on('b'), CART));
  await running.app.reload();
  await admin('DELETE', '/mocks/cart');
  const statuses = ['/x?tab=a', '/x?tab=b', '/x?tab=c', '/cart'].map(
    async (path) => (await ask(path)).status,
  );
  expect(await Promise.all(statuses)).toEqual([404, 200, 200, 200]);
});
