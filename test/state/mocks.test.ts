import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { call, postJson } from '../support/client.js';
import { errorOfMock } from '../support/config.js';
import { folderWith, run, serve, serveMocks } from '../support/servers.js';
import { render } from '../template/support.js';

const ALL = { path: '/all', response: { json: '{{state}}' } };

test('a login is remembered, read in "when", and forgotten', async () => {
  const { url } = await serveMocks(
    {
      path: '/login',
      responses: [
        {
          when: 'body.password == "right"',
          state: { set: { user: { name: '{{body.name}}' } }, delete: 'failures' },
        },
        {
          code: 401,
          state: { increment: 'failures', push: { suspects: '{{body.name}}' } },
          json: '{{state.failures}}',
        },
      ],
    },
    {
      path: '/me',
      when: 'state.user.name && "eve" in list("suspects")',
      response: { json: '{{state.user}}' },
    },
    { path: '/logout', state: { delete: ['user'] }, response: {} },
    ALL,
  );
  expect((await postJson(`${url}/login`, { name: 'eve' })).json()).toBe(1);
  await postJson(`${url}/login`, { name: 'ada', password: 'right' });
  expect((await call(`${url}/me`)).json()).toEqual({ name: 'ada' });
  await call(`${url}/logout`);
  expect((await call(`${url}/me`)).json().nearMisses[0].reason).toBe(
    'wants state user.name to be set, and it is missing',
  );
  expect((await call(`${url}/all`)).json()).toEqual({ suspects: ['eve'] });
});

test('"set" restarts a counter or a list, and names may be templates', async () => {
  const { url } = await serveMocks(
    {
      path: '/buy/{item}',
      state: { increment: { 'stock:{{params.item}}': -2 }, push: { cart: '{{params.item}}' } },
      response: {},
    },
    { path: '/restock', state: { set: { 'stock:tea': 10, cart: [] } }, response: {} },
    ALL,
  );
  for (const path of ['/buy/tea', '/restock', '/buy/tea']) await call(url + path);
  expect((await call(`${url}/all`)).json()).toEqual({ 'stock:tea': 8, cart: ['tea'] });
});

test('a value with a ttl goes', async () => {
  const { url } = await serveMocks(
    { path: '/', state: { set: { token: 'a' }, ttl: '20ms' }, response: {} },
    ALL,
  );
  expect((await call(url)).status).toBe(200);
  await expect.poll(async () => (await call(`${url}/all`)).json()).toEqual({});
});

test('a failing template or a refused request changes nothing', async () => {
  const { url } = await serveMocks(
    {
      path: '/',
      state: { increment: 'n' },
      validate: { query: { required: ['to'] } },
      response: { template: "{{list 'push' 'l' 1}}{{int 1 query.to}}" },
    },
    ALL,
  );
  expect([(await call(url)).status, (await call(`${url}/?to=x`)).status]).toEqual([400, 500]);
  expect((await call(`${url}/all`)).json()).toEqual({});
});

test('a reload keeps what was changed, and takes new initial values for the rest', async () => {
  const config = (start) => `state:
  values: {plan: ${start}, who: "{{firstName}} {{uuid}}", many: '[{{#repeat 2}}{{@index}}{{/repeat}}]', price: 1.50}
  counters: {n: ${start}}
mappings:
  - from: http://localhost:0
    mocks: [{path: /, state: {increment: n}, response: {json: "{{state}}"}}]`;
  const file = join(folderWith({ 'a.yaml': config(10) }), 'a.yaml');
  const { url, app } = await run(file);
  const before = (await call(url)).json();
  expect(before).toMatchObject({ plan: 10, many: [0, 1], price: 1.5, n: 11 });
  writeFileSync(file, config(50));
  await app.reload();
  expect((await call(url)).json()).toEqual({ ...before, plan: 50, n: 12 });
});

test('a request that is decided again takes one turn and one part of its quota', async () => {
  const responses = Array.from({ length: 30 }, (_, turn) => ({ json: [turn, '{{state.n}}'] }));
  const mocks = [
    {
      path: '/',
      state: { increment: 'n' },
      'rate-limit': { max: 30 },
      pick: 'sequence',
      responses,
    },
  ];
  const { url } = await serve({ mocks }, { state: { file: join(folderWith(), 'state.json') } });
  const pairs = (await Promise.all(responses.map(() => postJson(url, {})))).map((one) =>
    one.json(),
  );
  expect([0, 1].map((at) => new Set(pairs.map((pair) => pair[at])).size)).toEqual([30, 30]);
  expect(Math.max(...pairs.flat())).toBe(30);
});

test.for([
  [
    "{{step-counter 'inc' 'a'}}\n{\"a\": {{step-counter 'get' 'a'}}, \"q\": \"{{query.q}}\"}",
    '\n{"a": 1, "q": "\\""}',
  ],
  [
    "{{step-counter 'set' 'a' 5}}{{step-counter 'inc' 'a' -2}}{{counter 'a'}}{{step-counter 'reset' 'a'}}{{counter 'a'}}",
    '30',
  ],
  [
    "{{data-store 'set' 'a' (object b=1)}}{{state 'a.b'}}{{data-store 'delete' 'a'}}{{data-store 'get' 'a' 'none'}}",
    '1none',
  ],
  [
    "{{list 'push' 'l' 1 2 3}}{{list 'push-unique' 'l' 2}}{{list 'shift' 'l'}}{{list 'get' 'l' -1}}{{list 'size' 'l'}}{{list 'pop' 'none'}}",
    '132',
  ],
  [
    "{{setData 'set' 'u' 'a.b' 1}}{{setData 'inc' 'u' 'a.b' 2}}{{setData 'merge' 'u' '' (object on=false x=1)}}{{setData 'invert' 'u' 'on'}}{{setData 'del' 'u' 'x'}}{{data 'u'}}",
    '{"a":{"b":3},"on":true}',
  ],
  [
    "{{setData 'set' 'u' '__proto__.admin' true}}{{setData 'set' 'v' '' (array 1 2)}}{{setData 'del' 'v' '0'}}{{data 'v'}}{{data 'u' 'admin' '-'}}",
    '[2]-',
  ],
])('%s gives %j', async ([template, expected]) => {
  expect(await render(template, { url: '/?q=%22' })).toBe(expected);
});

test('a wrong operation is a config error', async () => {
  const template = "{{list 'psuh' 'a' body.x}}";
  expect(await errorOfMock({ path: '/', response: { template } })).toContain(
    'Did you mean "push"?',
  );
});

test('a name that holds text cannot be counted, and a missing file changes nothing', async () => {
  const mocks = [
    { path: '/count', state: { increment: 'plan' }, response: {} },
    { path: '/file', state: { increment: 'n' }, response: { file: join(folderWith(), 'absent') } },
    ALL,
  ];
  const { url } = await serve({ mocks }, { state: { values: { plan: 'free' } } });
  expect((await call(`${url}/count`)).json().message).toContain(
    '"plan" in the state is "free", which is no number',
  );
  expect([(await call(`${url}/file`)).status, (await call(`${url}/all`)).json()]).toEqual([
    500,
    { plan: 'free' },
  ]);
});
