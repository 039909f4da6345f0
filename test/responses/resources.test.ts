import { describe, expect, test } from 'vitest';
import { call, post, postJson } from '../support/client.js';
import { errorsIn, errorsOfMapping } from '../support/config.js';
import { serve } from '../support/servers.js';

const USERS = [
  { id: 1, name: 'ada', age: 36, address: { city: 'Leeds', zip: 'LS1' }, roles: ['admin'] },
  { id: 2, name: 'Bo', age: 9, address: { city: 'York' }, roles: [] },
  { id: 3, name: 'Cy', age: 100, roles: ['admin', 'guest'] },
];

async function api(resources, mocks = []) {
  const { url } = await serve({ resources: [resources].flat(), mocks });
  const send = async (method, path, body) => {
    const answer = await call(url + path, { method, body: body && JSON.stringify(body) });
    return Object.assign(answer, { pair: [answer.status, answer.text && answer.json()] });
  };
  return { url, send };
}
const users = (more = {}, ...rest) => api({ path: '/users', data: USERS, ...more }, ...rest);

test('creates, gets, replaces, patches and deletes', async () => {
  const { send } = await users();
  const created = await send('POST', '/users', { name: 'Di' });
  expect([created.pair, created.headers.location]).toEqual([
    [201, { id: 4, name: 'Di' }],
    '/users/4',
  ]);
  expect((await send('PUT', '/users/4', { id: 9, age: 5 })).pair).toEqual([200, { id: 4, age: 5 }]);
  expect((await send('PATCH', '/users/1', { age: null, address: { city: 'Hull' } })).pair).toEqual([
    200,
    { id: 1, name: 'ada', address: { city: 'Hull', zip: 'LS1' }, roles: ['admin'] },
  ]);
  expect((await send('GET', '/users/4')).pair).toEqual([200, { id: 4, age: 5 }]);
  expect((await send('DELETE', '/users/4')).pair).toEqual([204, '']);
  expect((await send('POST', '/users', {})).pair).toEqual([201, { id: 5 }]);
  const refused = [
    ['GET', '/users/4'],
    ['DELETE', '/users/4'],
    ['PUT', '/users/4', {}],
    ['POST', '/users', { id: '1' }],
    ['POST', '/users', [1]],
    ['POST', '/users', { id: {} }],
    ['POST', '/users'],
  ];
  const answers = await Promise.all(refused.map((request) => send(...request)));
  expect(answers.map(({ status }) => status)).toEqual([404, 404, 404, 409, 400, 400, 400]);
});

test.for([
  ['', [1, 2, 3], 3],
  ['?name=Bo&_=123&age=', [2], 1],
  ['?id=1&id=3', [1, 3], 2],
  ['?address.city=York', [2], 1],
  ['?address[city]_ne=York', [1, 3], 2],
  ['?roles=admin&age_lt=50', [1], 1],
  ['?name_like=A', [1], 1],
  ['?q=leeds', [1], 1],
  ['?colour=red', [], 0],
  ['?sort=age', [2, 1, 3], 3],
  ['?sort=name&order=desc', [3, 2, 1], 3],
  ['?_sort=-address.city', [2, 1, 3], 3],
  ['?page=2&limit=2', [3], 3],
  ['?offset=1&limit=1&age_gte=9', [2], 3],
])('the list %j has %j of %i', async ([query, ids, total]) => {
  const answer = await (await users()).send('GET', `/users${query}`);
  expect([answer.json().map(({ id }) => id), answer.headers['x-total-count']]).toEqual([
    ids,
    String(total),
  ]);
});

test('a list can have an envelope and a page size, and refuses a wrong page', async () => {
  const envelope = { data: '{{@items}}', meta: { total: '{{@total}}', more: '{{@hasMore}}' } };
  const { send } = await users({ envelope, 'page-size': 1 });
  expect((await send('GET', '/users?page=2')).json()).toEqual({
    data: [USERS[1]],
    meta: { total: 3, more: true },
  });
  expect((await send('GET', '/users?page=0')).json().message).toBe(
    '"page" must be a whole number, 1 or more.',
  );
});

test('new ids are like the old ones, in the field that is named', async () => {
  const { url, send } = await api([
    { path: '/a', 'id-field': 'sku', data: [{ sku: '7' }, {}] },
    { path: '/b', data: [{ id: 'x' }] },
    { path: '/c', data: [{ id: 9007199254740993n }] },
    { path: '/d', data: '[{{#repeat 3}}{"name": "{{firstName}}"}{{/repeat}}]' },
  ]);
  expect(
    (await post(`${url}/a`, 'n=1', { 'Content-Type': 'application/x-www-form-urlencoded' })).json(),
  ).toEqual({ sku: '9', n: '1' });
  expect((await send('POST', '/b', {})).json().id).toMatch(/^[\da-f-]{36}$/);
  expect((await send('POST', '/c', {})).text).toBe('{"id":9007199254740994}');
  expect((await send('GET', '/d/3')).json()).toEqual({ id: 3, name: expect.stringMatching(/^\w/) });
});

test('concurrent creates get an id each', async () => {
  const { url, send } = await api({ path: '/things' });
  await Promise.all(Array.from({ length: 40 }, () => postJson(`${url}/things`, {})));
  expect((await send('GET', '/things')).json()).toEqual(
    Array.from({ length: 40 }, (_, at) => ({ id: at + 1 })),
  );
});

test('a nested collection has only the items of a parent that exists', async () => {
  const { send } = await api([
    { path: '/users', data: USERS },
    {
      path: '/users/{id}/posts',
      name: 'posts',
      'parent-field': 'by',
      data: [
        { id: 1, by: 1 },
        { id: 2, by: 2 },
      ],
    },
    { path: '/users/:u/posts/:postId/likes' },
    { path: '/posts', name: 'posts' },
  ]);
  expect((await send('POST', '/users/2/posts', { by: 1 })).pair).toEqual([201, { id: 3, by: 2 }]);
  expect((await send('GET', '/users/2/posts')).json().map(({ id }) => id)).toEqual([2, 3]);
  expect((await send('GET', '/posts')).json()).toHaveLength(3);
  expect((await send('POST', '/users/2/posts/3/likes', {})).pair).toEqual([
    201,
    { id: 1, postId: 3 },
  ]);
  const absent = ['/users/1/posts/2', '/users/9/posts', '/users/1/posts/3/likes'];
  expect(await Promise.all(absent.map(async (path) => (await send('GET', path)).status))).toEqual([
    404, 404, 404,
  ]);
});

test('a written mock overrides one route, but a catch-all does not', async () => {
  const { send } = await users({}, [
    { path: '/users/{key}', queries: { fail: 1 }, response: { code: 500 } },
    { path: '/users', when: 'method == "POST"', response: { code: 403 } },
    { path: '/*', response: { code: 418 } },
  ]);
  const answers = [
    await send('GET', '/users/1?fail=1'),
    await send('POST', '/users', {}),
    await send('GET', '/users/1'),
  ];
  expect(answers.map(({ status }) => status)).toEqual([500, 403, 200]);
});

describe('validation', () => {
  const fields = (answer) => answer.json().errors?.map(({ field }) => field) ?? answer.status;

  test('holds on create and update, and a patch answers only for what it touches', async () => {
    const body = {
      required: ['id', 'name', 'email'],
      properties: { name: { type: 'string' }, age: { maximum: 50 } },
    };
    const { send } = await users({
      validate: { body, create: { required: ['password'] }, code: 422 },
    });
    expect(fields(await send('POST', '/users', { name: 1 }))).toEqual([
      'email',
      'name',
      'password',
    ]);
    expect(fields(await send('PUT', '/users/1', { name: 'A' }))).toEqual(['email']);
    expect(fields(await send('PATCH', '/users/3', { name: 'A' }))).toBe(200);
    expect(fields(await send('PATCH', '/users/1', { name: null, age: 51 }))).toEqual([
      'name',
      'age',
    ]);
    expect((await send('GET', '/users/1')).json()).toEqual(USERS[0]);
  });

  test('can follow from the data', async () => {
    const { send } = await users({ validate: { infer: true } });
    expect(fields(await send('POST', '/users', { name: 'A', age: 'old' }))).toEqual([
      'roles',
      'age',
    ]);
  });
});

test('mistakes show at load', async () => {
  const errorOf = async (...resources) => (await errorsOfMapping({ resources })).join();
  expect(await errorOf({ path: '/users/{id}' })).toContain('the path of its list');
  expect(await errorOf({ path: '/users/{id}/posts' })).toContain('the name of the id field');
  expect(
    await errorOf({ path: '/a', data: [{}] }, { path: '/b', name: '/a', data: [{ b: 1 }] }),
  ).toContain('also called /a');
  const config = 'mappings: [{from: "localhost:1", resources: [{path: /a, data: a.yaml}]}]';
  expect(await errorsIn({ 'mockover.yaml': config, 'a.yaml': '- id: 1\n- id: "1"' })).toEqual([
    'a.yaml:2:7 two items have the id 1. Change one.',
  ]);
});
