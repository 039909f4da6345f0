import { expect, test } from 'vitest';
import { call, post, postJson } from '../support/client.js';
import { errorsOfMapping } from '../support/config.js';
import { serve } from '../support/servers.js';

const PETS = [
  { id: 1, name: 'Rex', chip: 'x', home: 'a' },
  { id: 2, name: 'Tom', chip: 'y', home: 'b' },
  { id: 3, name: 'Zed', chip: 'z', home: 'b' },
];

async function pets(more) {
  const { url } = await serve({ resources: [{ path: '/pets', data: PETS, ...more }] });
  return `${url}/pets`;
}
const idsAt = async (url) => (await call(url)).json().map(({ id }) => id);

test.each([
  [{ 'id-type': 'digits' }, /^4$/],
  [{ 'id-type': 'hex', 'id-prefix': 'pet_' }, /^pet_[\da-f]{16}$/],
  [{ 'id-type': 'ulid' }, /^[\dA-HJKMNP-TV-Z]{26}$/],
  [{ 'id-type': 'number', 'id-prefix': 'P', data: [{ id: 'P8' }] }, /^P9$/],
])('new ids follow %j', async (more, form) => {
  expect((await postJson(await pets(more), {})).json().id).toMatch(form);
});

test('a number that a client chose and deleted is not given out', async () => {
  const url = await pets();
  await postJson(url, { id: 50 });
  for (const id of [50, 3]) await call(`${url}/${id}`, { method: 'DELETE' });
  expect((await postJson(url, {})).json().id).toBe(51);
});

test('timestamps are kept by the resource, whatever a client sends', async () => {
  const url = await pets({
    data: [{ id: 1, born: 5 }],
    timestamps: { created: 'born', updated: 'seen', format: 'unix' },
  });
  const replaced = await call(`${url}/1`, { method: 'PUT', body: '{"born": 6, "seen": 6}' });
  expect(replaced.json().born).toBe(5);
  expect(replaced.json().seen).toBeGreaterThan(1e9);
  expect((await postJson(await pets({ timestamps: true }), {})).json()).toEqual({
    id: 4,
    createdAt: expect.stringMatching(/Z$/),
    updatedAt: expect.stringMatching(/Z$/),
  });
});

test('a form may have types, and a collection a size', async () => {
  const url = await pets({ 'typed-forms': true, 'max-items': 4 });
  const add = () =>
    post(url, 'age=3&tame=false&tag=007', { 'Content-Type': 'application/x-www-form-urlencoded' });
  expect((await add()).json()).toEqual({ id: 4, age: 3, tame: false, tag: '007' });
  expect((await add()).status).toBe(507);
});

test('a list has an order, cursors and queries to ignore', async () => {
  const url = await pets({
    order: 'desc',
    cursors: { after: 'from', before: 'until' },
    'ignore-queries': 'v',
  });
  const lists = {
    'v=1': [3, 2, 1],
    'order=asc': [1, 2, 3],
    'from=3': [2, 1],
    'until=1&limit=1': [2],
  };
  for (const [query, ids] of Object.entries(lists))
    expect(await idsAt(`${url}?${query}`)).toEqual(ids);
  expect((await call(`${url}?from=9`)).status).toBe(400);
});

test('a view and errors word the answers', async () => {
  const url = await pets({
    view: {
      rename: { name: 'called' },
      hide: ['chip', 'home'],
      add: { link: '/pets/{{@item.id}}' },
    },
    errors: { missing: { lost: '{{@id}}' } },
  });
  expect((await call(`${url}?name=Rex`)).json()).toEqual([
    { id: 1, called: 'Rex', link: '/pets/1' },
  ]);
  const missing = await call(`${url}/9`);
  expect([missing.status, missing.json()]).toEqual([404, { lost: '9' }]);
});

test('routes take the place of the usual six', async () => {
  const url = await pets({
    path: undefined,
    name: 'pets',
    'parent-field': 'home',
    routes: [
      { action: 'list', path: '/pets/at/{place}' },
      { action: 'patch', id: 'rename', method: 'POST', path: '/pets/{pet}', queries: { sure: 1 } },
      { action: 'delete', path: '/pets/{pet}', code: 202, json: { gone: '{{@item.name}}' } },
    ],
  });
  expect(await idsAt(`${url}/at/b`)).toEqual([2, 3]);
  expect((await postJson(`${url}/1`, { name: 'Max' })).status).toBe(404);
  expect((await postJson(`${url}/1?sure=1`, { name: 'Max' })).mock).toBe('rename');
  const gone = await call(`${url}/1`, { method: 'DELETE' });
  expect([gone.status, gone.json()]).toEqual([202, { gone: 'Max' }]);
  expect((await call(url)).servedBy).toBe('strict');
});

test('a route needs a path that fits its action', async () => {
  const errorsOf = (resource) => errorsOfMapping({ resources: [resource] });
  expect(await errorsOf({ name: 'a', routes: [{ action: 'list' }] })).toEqual([
    expect.stringContaining('the resource has no "path"'),
  ]);
  expect(await errorsOf({ name: 'a', routes: [{ action: 'get', path: '/a' }] })).toEqual([
    expect.stringContaining('"get" needs a path that names the item'),
  ]);
});
