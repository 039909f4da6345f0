import { execFile } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { start } from '../src/index.js';
import { call, post, postJson } from './support/client.js';
import { folderWith, upstream } from './support/servers.js';

async function started(mapping = {}) {
  const proxy = await start({ mappings: [{ from: 'http://localhost:0', ...mapping }] });
  onTestFinished(() => proxy.close());
  return proxy;
}

test('a mock applies at once, is verified, and goes with a reset', async () => {
  const proxy = await started({ to: (await upstream()).url });
  const cart = proxy.mock({
    method: 'POST',
    path: '/cart',
    response: { code: 500, json: '{{body.n}}' },
  });
  expect((await postJson(`${proxy.url}/cart?a=1`, { n: 2 })).status).toBe(500);
  cart.verify({ exactly: 1 });
  expect(cart.calls).toMatchObject([
    { method: 'POST', path: '/cart', query: { a: '1' }, body: '{"n":2}' },
  ]);

  await call(`${proxy.url}/cart`);
  expect(() => cart.verify({ atLeast: 2 })).toThrow(
    'post-cart: Mock called 1 time, expected at least 2. The closest requests:\n  GET /cart: the mock wants POST, not GET',
  );
  expect(proxy.calls().map(({ method }) => method)).toEqual(['POST', 'GET']);
  await proxy.reset();
  expect([(await post(`${proxy.url}/cart`, '')).text, cart.calls]).toEqual(['real', []]);
  expect(() => cart.verify({ exactly: 0 })).toThrow('went with a reset');
});

test("the config's mocks are verified by id, and return when their replacement is removed", async () => {
  const proxy = await started({ mocks: [{ id: 'me', path: '/me', response: { raw: 'file' } }] });
  const replaced = proxy.mock({ id: 'me', path: '/me', response: { raw: 'test' } });
  expect((await call(`${proxy.url}/me`)).text).toBe('test');
  replaced.remove();
  expect((await call(`${proxy.url}/me`)).text).toBe('file');
  proxy.verify('me', { exactly: 2 });
  expect(() => proxy.verify('em')).toThrow('Did you mean "me"?');
  expect(() => proxy.verify('me', { times: 2 })).toThrow('unknown key "times"');
});

test('a wrong mock throws, or else answers with its mistake and never reaches the real API', async () => {
  const real = await upstream();
  const proxy = await started({ to: real.url });
  expect(() => proxy.mock({ path: '/', response: { cod: 1 } })).toThrow(
    'mock.response.cod  unknown key',
  );
  expect(() => proxy.mock({ path: '/{', response: {} })).toThrow('mock.path  in the path');
  const broken = proxy.mock({ path: '/', response: { template: '{{nope}}' } });
  expect((await call(proxy.url)).json().message).toContain('unknown helper "nope"');
  await expect(broken.ready).rejects.toThrow('unknown helper');
  expect(() => broken.verify()).toThrow('unknown helper');
  expect(real.seen).toEqual([]);
});

test('two servers share nothing, and nor do two scopes', async () => {
  const mocks = [
    { id: 'n', path: '/', state: { increment: 'n' }, response: { json: '{{state.n}}' } },
  ];
  const [one, two] = [await started({ mocks }), await started({ mocks })];
  const scope = one.scope('a test’s title');
  scope.mock({ path: '/own', response: {} });
  const { headers } = scope;
  const answers = [await call(one.url), await call(two.url), await call(one.url, { headers })];
  expect(answers.map(({ text }) => text)).toEqual(['1', '1', '1']);
  const own = [
    await call(`${one.url}/own`, { headers }),
    await call(`${one.url}/own`),
    await call(`${two.url}/own`, { headers }),
  ];
  expect(own.map(({ status }) => status)).toEqual([200, 404, 404]);
  await two.reset();
  expect([one.calls('n').length, two.calls('n').length, scope.calls().length]).toEqual([1, 0, 2]);
});

describe('a handler', () => {
  const answerOf = async (handler, body = '{"id": 9007199254740993}') => {
    const proxy = await started({
      mocks: [{ path: '/{name}', response: { headers: { 'X-Own': 'kept' }, handler } }],
    });
    return post(`${proxy.url}/ada?n=1`, body);
  };

  test.for([
    ['returns a map', async (req) => ({ code: 201, json: [req.pathParams.name, req.jsonBody.id] })],
    [
      'returns a Response',
      (req) =>
        new Response(`["ada",${req.jsonBody.id}]`, {
          status: 201,
          headers: { 'Content-Type': 'application/json' },
        }),
    ],
    [
      'uses res and state as a script does',
      (req, res, state) => {
        state.set('id', req.jsonBody.id);
        res.setStatus(200 + state.increment('n'));
        res.setBody([req.getPathParam('name'), state.get('id')]);
      },
    ],
  ])('%s', async ([, handler]) => {
    const { status, text, headers } = await answerOf(handler);
    expect([status, text, headers['x-own'], headers['content-type'].split(';')[0]]).toEqual([
      201,
      '["ada",9007199254740993]',
      'kept',
      'application/json',
    ]);
  });

  test('that throws or returns something else gives a 500', async () => {
    expect((await answerOf(() => Promise.reject(new Error('boom')))).json().message).toBe(
      'The mock name failed: boom.',
    );
    expect((await answerOf(() => ({ status: 201 }))).json().message).toContain(
      'unknown key "status"',
    );
  });
});

test('the types of the built package make a wrong key a compile error', async () => {
  const root = fileURLToPath(new URL('..', import.meta.url));
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    target: 'es2023',
    types: ['node'],
    typeRoots: [join(root, 'node_modules/@types')],
  };
  const folder = folderWith({
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'use.mts': `import { start } from 'mockover';
      const proxy = await start({ mappings: [{ from: 'localhost:0', resources: [{ path: '/a' }] }] });
      const cart = proxy.mock({ path: '/', queries: { a: { gt: 1 } }, response: { delay: '1s', handler: (req) => ({ json: req.getHeader('a') }) } });
      cart.verify({ exactly: cart.calls[0].path.length });
      // @ts-expect-error
      proxy.mock({ path: '/', response: { dealy: 1 } });
      // @ts-expect-error
      proxy.mock({ paht: '/', response: {} });
      // @ts-expect-error
      proxy.mock({ path: '/', response: { handler: (req) => ({ json: req.params }) } });
      // @ts-expect-error
      cart.verify({ times: 1 });
      // @ts-expect-error
      await start({ mappings: [], limits: { body: 1 } });
      // @ts-expect-error
      await start({ mappings: [{ from: 'localhost:0', mode: 'loose' }] });`,
  });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/mockover'));
  const tsc = join(root, 'node_modules/.bin/tsc');
  expect((await promisify(execFile)(tsc, ['-p', folder]).catch((error) => error)).stdout).toBe('');
});

test('a filter may be a RegExp, and no other kind of object', async () => {
  const proxy = await started();
  proxy.mock({ 'path-regex': /^\/A$/gi, headers: { authorization: /^Bearer /g }, response: {} });
  const statuses = [];
  for (const authorization of ['Bearer a', 'Bearer b', 'Basic c'])
    statuses.push((await call(`${proxy.url}/a`, { headers: { authorization } })).status);
  expect(statuses).toEqual([200, 200, 404]);
  expect(() => proxy.mock({ path: '/', queries: { since: new Date() }, response: {} })).toThrow(
    'not a Date',
  );
});

test('what was under way at a reset leaves no trace', async () => {
  const hook = await upstream();
  let release = () => {};
  const gate = new Promise((resolve) => {
    release = resolve;
  });
  const proxy = await started({
    mocks: [
      {
        id: 'slow',
        path: '/slow',
        state: { increment: 'n' },
        response: { handler: () => gate },
        webhooks: [{ url: `${hook.url}/old` }],
      },
      { path: '/all', response: { json: '{{state}}' }, webhooks: [{ url: `${hook.url}/new` }] },
    ],
  });
  const slow = call(`${proxy.url}/slow`);
  await expect.poll(() => proxy.calls().length).toBe(1);
  await proxy.reset();
  release();
  await slow;
  expect((await call(`${proxy.url}/all`)).json()).toEqual({});
  proxy.verify('slow', { exactly: 0 });
  await expect.poll(() => hook.seen.map(({ url }) => url)).toEqual(['/new']);
});

test("a delayed call shows its body, and a scope's webhook to a mock stays in that scope", async () => {
  const proxy = await started();
  const scope = proxy.scope();
  const hook = scope.mock({ path: '/hook', response: { delay: '1h' } });
  scope.mock({ path: '/', response: {}, webhooks: [{ url: '{{baseUrl}}/hook', raw: 'sent' }] });
  await call(proxy.url, { headers: scope.headers });
  await expect.poll(() => hook.calls.map(({ body }) => body)).toEqual(['sent']);
});
