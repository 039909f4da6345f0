import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { call, post } from '../support/client.js';
import { serveMocks } from '../support/servers.js';

const serveWith = async (filters) =>
  (await serveMocks({ path: '/', ...filters, response: {} })).url;
const isHit = async (answer) => (await answer).servedBy === 'mock';

test.for([
  ['b c', 'q=b+c&other=1', 'q=b'],
  [7, 'q=1&q=7', 'q=07'],
  [true, 'q=true', 'q=True'],
  ['', 'q', 'other='],
  [{ equals: 'a' }, 'q=a', 'q=ab'],
  [{ contains: 'ell' }, 'q=hello', 'q=help'],
  [{ regex: '^\\d+$' }, 'q=12', 'q=12a'],
  [{ regex: '(?i)^abc' }, 'q=ABCD', 'q=xabc'],
  [{ glob: '*.{png,jpg}' }, 'q=a/b.png', 'q=a.gif'],
  [{ 'one-of': ['a', 2] }, 'q=2', 'q=b'],
  [{ exists: true }, 'q=', 'other=1'],
  [{ exists: false }, 'other=1', 'q='],
  [{ not: 'a' }, 'other=1', 'q=b&q=a'],
  [{ exists: true, not: { contains: 'x' } }, 'q=a', 'other=1'],
  [{ type: 'int' }, 'q=-3', 'q=3.5'],
  [{ gt: 1, lte: 5 }, 'q=5', 'q=1'],
  [{ gte: 0, lt: 5 }, 'q=0', 'q='],
])('the filter %j takes %s and not %s', async ([q, hit, miss]) => {
  const url = await serveWith({ queries: { q } });
  expect([await isHit(call(`${url}/?${hit}`)), await isHit(call(`${url}/?${miss}`))]).toEqual([
    true,
    false,
  ]);
});

test('exact-queries refuses other names', async () => {
  const url = await serveWith({ queries: { a: 1 }, 'exact-queries': true });
  expect([await isHit(call(`${url}/?a=1`)), await isHit(call(`${url}/?a=1&b=2`))]).toEqual([
    true,
    false,
  ]);
});

test.for([
  [{ headers: { 'X-Role': 'admin' } }, { 'x-role': ['user', 'admin'] }, { 'x-role': 'Admin' }],
  [
    { headers: { 'Content-Type': 'application/json' } },
    { 'Content-Type': 'Application/JSON; charset=utf-8' },
    { 'Content-Type': 'application/json-seq' },
  ],
  [
    { cookies: { theme: 'dark blue' } },
    { Cookie: 'a=1; theme="dark%20blue"' },
    { Cookie: 'xtheme=dark blue' },
  ],
])('%j takes %j and not %j', async ([filters, hit, miss]) => {
  const url = await serveWith(filters);
  expect([
    await isHit(call(url, { headers: hit })),
    await isHit(call(url, { headers: miss })),
  ]).toEqual([true, false]);
});

test.for([
  ['ping', 'ping', 'ping '],
  [{ contains: 'urgent' }, 'very urgent', 'calm'],
  [{ equals: { a: 1, b: [2] } }, '{"b": [2], "a": 1}', '{"a": 1}'],
  [{ fields: { 'user.role': 'admin' } }, '{"user": {"role": "admin"}}', '{"user": null}'],
  [{ fields: { 'items.1.n': { gt: 1 } } }, '{"items": [{}, {"n": 2}]}', '{"items": [{"n": 2}]}'],
  [{ fields: { '$.items[*].sku': 'b' } }, '{"items": [{"sku": "a"}, {"sku": "b"}]}', '{"items": 3'],
  [{ fields: { id: 9007199254740993n } }, '{"id": 9007199254740993}', '{"id": 9007199254740992}'],
  [{ fields: { constructor: { exists: true } } }, '{"constructor": 1}', '{}'],
])('a body filter %# takes one body and not another', async ([body, hit, miss]) => {
  const url = await serveWith({ body });
  const json = { 'Content-Type': 'application/json' };
  expect([await isHit(post(url, hit, json)), await isHit(post(url, miss, json))]).toEqual([
    true,
    false,
  ]);
});

test('fields are found in a form and in a gzipped body', async () => {
  const url = await serveWith({ body: { fields: { 'a.b': 1 } } });
  expect(
    await isHit(post(url, 'a[b]=1', { 'Content-Type': 'application/x-www-form-urlencoded' })),
  ).toBe(true);
  expect(await isHit(post(url, gzipSync('{"a":{"b":1}}'), { 'Content-Encoding': 'gzip' }))).toBe(
    true,
  );
});
