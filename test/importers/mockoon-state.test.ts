import { describe, expect, test } from 'vitest';
import { call, post, postJson } from '../support/client.js';
import { bucket, route, rule, served, translated } from './mockoon-support.js';

const fromBucket = (name, more) => ({
  bodyType: 'DATABUCKET',
  databucketID: `id-${name}`,
  ...more,
});

describe('buckets', () => {
  test('are the initial state', async () => {
    const list = '[{{#repeat 2}}{{@index}}{{/repeat}}]';
    const data = [bucket('Map', { a: 1 }), bucket('Text', 'hi'), bucket('List', list)];
    const { config } = await translated(route('a', ''), { data });
    expect(config.state).toEqual({ values: { Map: { a: 1 }, Text: 'hi', List: list } });
  });

  test('one that reads the request is filled once, by the first that needs it', async () => {
    const data = [bucket('First', `{{setVar 'q' (queryParam 'q')}}{"q": "{{@q}}"}`)];
    const routes = [route('other', 'x'), route('a', fromBucket('First'))];
    const { url } = await served(routes, { data });
    await call(`${url}/other?q=0`);
    await call(`${url}/a?q=1`);
    expect((await call(`${url}/a?q=2`)).json()).toEqual({ q: '1' });
  });

  test('what a rule saw in a random bucket is what every answer has', async () => {
    const rules = [rule('data_bucket', 'Token', 'null', '', { invert: true })];
    const responses = ['empty', fromBucket('Token', { rules })];
    const { url } = await served(route('a', responses), { data: [bucket('Token', '{{uuid}}')] });
    const [first, second] = [await call(`${url}/a`), await call(`${url}/a`)];
    expect([first.text.length, second.text]).toEqual([36, first.text]);
  });

  test('a variable that one route sets decides the rule of another', async () => {
    const known = { body: 'in', rules: [rule('global_var', 'user.name', 'equals', 'Ada')] };
    const routes = [
      route('login', "{{setGlobalVar 'user' (bodyRaw)}}"),
      route('me', ['out', known]),
    ];
    const { url } = await served(routes);
    expect((await call(`${url}/me`)).text).toBe('out');
    await postJson(`${url}/login`, { name: 'Ada' });
    expect((await call(`${url}/me`)).text).toBe('in');
  });
});

describe('CRUD routes', () => {
  const ITEMS = [
    { id: 1, name: 'tea', price: 4 },
    { id: 2, name: 'Jam', price: 10 },
    { id: 5, name: 'oil', price: 7 },
  ];

  async function shop(items = ITEMS, more = {}) {
    const refused = { statusCode: 401, rules: [rule('query', 'bad', 'equals', '1')] };
    const routes = [
      route('items', [fromBucket('Items', more), refused], { type: 'crud', method: '' }),
      route('count', "{{len (dataRaw 'Items')}}"),
    ];
    const { url } = await served(routes, { data: [bucket('Items', items)] });
    const send = async (method, path, value) => {
      const options = { method, headers: { 'Content-Type': 'application/json' } };
      const answer = await call(`${url}/items${path}`, { ...options, body: JSON.stringify(value) });
      return [answer.status, answer.json()];
    };
    return { url, send };
  }

  test.for([
    ['', [1, 2, 5], 3],
    ['?sort=name', [2, 5, 1], 3],
    ['?sort=price&order=desc', [2, 5, 1], 3],
    ['?page=2&limit=2', [5], 3],
    ['?search=JA', [2], 1],
    ['?price_gt=4&price_lte=7', [5], 1],
    ['?name_like=^t|l$', [1, 5], 2],
    ['?name_start=j', [2], 1],
    ['?id_ne=1&name_end=L', [5], 1],
  ])('lists %s', async ([query, ids, filtered]) => {
    const answer = await call(`${(await shop()).url}/items${query}`);
    expect(answer.json().map(({ id }) => id)).toEqual(ids);
    expect(answer.headers).toMatchObject({
      'x-total-count': '3',
      'x-filtered-count': String(filtered),
    });
  });

  test('change the bucket that templates read', async () => {
    const { url, send } = await shop();
    expect(await send('POST', '', { name: 'rye' })).toEqual([201, { id: 6, name: 'rye' }]);
    expect(await send('PUT', '/1', { a: 1 })).toEqual([200, { id: 1, a: 1 }]);
    expect(await send('PATCH', '/1', { b: 2 })).toEqual([200, { id: 1, a: 1, b: 2 }]);
    expect(await send('DELETE', '/2')).toEqual([200, {}]);
    expect(await send('GET', '/2')).toEqual([404, {}]);
    await send('PATCH', '', [{ id: 8 }, { id: 9 }]);
    expect((await call(`${url}/count`)).text).toBe('5');
    expect(await send('PUT', '', [])).toEqual([200, []]);
    expect(await send('GET', '?bad=1')).toEqual([401, {}]);
  });

  test('go by crudKey, and give a UUID where no id is a number', async () => {
    const { send } = await shop([{ meta: { key: 'a' } }], { crudKey: 'meta.key' });
    const [, { meta }] = await send('POST', '', {});
    expect(meta.key).toHaveLength(36);
    expect(await send('GET', `/${meta.key}`)).toEqual([200, { meta }]);
  });

  test('parse a form, and no JSON that is sent as text', async () => {
    const { url } = await shop();
    const send = (body, type) => post(`${url}/items`, body, { 'Content-Type': type });
    expect((await send('a=1', 'application/x-www-form-urlencoded')).json()).toEqual({
      a: '1',
      id: 6,
    });
    expect((await send('{"a":1}', 'text/plain')).text).toBe('{"a":1}');
  });

  test('lose no concurrent update', async () => {
    const { send } = await shop();
    const answers = await Promise.all(Array.from({ length: 10 }, () => send('POST', '', {})));
    expect(new Set(answers.map(([, { id }]) => id)).size).toBe(10);
  });
});
