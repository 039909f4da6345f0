import { expect, test } from 'vitest';
import { call, post } from '../support/client.js';
import { serve, upstream } from '../support/servers.js';

/** The upstream answers with the number of the request, and the status and headers in the query. */
async function cachedApi(config = {}) {
  const api = await upstream((request, response) => {
    const {
      status = 200,
      size = 0,
      ...headers
    } = Object.fromEntries(new URL(request.url, 'http://x').searchParams);
    const body = String(api.seen.length).padEnd(Number(size));
    request.body.then(() => response.writeHead(Number(status), headers).end(body));
  });
  const { url } = await serve({ to: api.url, cache: ['/api/**'] }, { 'cache-config': config });
  const get = async (path, headers) => Number((await call(url + path, { headers })).text);
  return { url, get, api };
}

test('a repeated request is answered from memory', async () => {
  const { url, get } = await cachedApi();
  expect([
    await get('/api/a'),
    await get('/api/a?b'),
    await get('/other'),
    await get('/other'),
  ]).toEqual([1, 2, 3, 4]);
  const again = await call(`${url}/api/a`, { headers: { 'User-Agent': 'another' } });
  expect([again.text, again.servedBy]).toEqual(['1', 'cache']);
});

test.for(['Authorization', 'Cookie', 'X-Api-Key', 'X-Tenant'])(
  "one %s never gets another's answer",
  async (name) => {
    const { get } = await cachedApi();
    const as = (value) => get('/api/me', value ? { [name]: value } : {});
    expect([await as('a'), await as('b'), await as(), await as('a')]).toEqual([1, 2, 3, 1]);
  },
);

test.for(['status=500', 'Set-Cookie=a%3D1', 'Vary=*', 'Content-Type=text/event-stream'])(
  'an answer with %s is not kept',
  async (query) => {
    const { get } = await cachedApi();
    expect([await get(`/api/a?${query}`), await get(`/api/a?${query}`)]).toEqual([1, 2]);
  },
);

test('Vary is honoured', async () => {
  const { get } = await cachedApi();
  const as = (agent) => get('/api/a?Vary=User-Agent', { 'User-Agent': agent });
  expect([await as('a'), await as('a'), await as('b')]).toEqual([1, 1, 2]);
});

test("a client's own validators do not keep the cache empty", async () => {
  const { get, api } = await cachedApi();
  await get('/api/a', { 'If-None-Match': '"1"' });
  expect(api.seen[0].headers).not.toHaveProperty('if-none-match');
});

test('a write to a path drops its entries', async () => {
  const { url, get } = await cachedApi();
  await get('/api/a');
  await post(`${url}/api/a`, 'new');
  expect(await get('/api/a')).toBe(3);
});

test('a cached POST is told apart by its body', async () => {
  const { url } = await cachedApi({ methods: ['post'] });
  const send = async (body) => (await post(`${url}/api/q`, body)).text;
  expect([await send('a'), await send('b'), await send('a')]).toEqual(['1', '2', '1']);
});

test('the oldest entries go when it is full, and a larger body is never kept', async () => {
  const { get } = await cachedApi({ 'max-size': '25kb' });
  for (const name of ['a', 'b', 'c']) await get(`/api/${name}?size=10000`);
  expect([await get('/api/c?size=10000'), await get('/api/a?size=10000')]).toEqual([3, 4]);
  expect([await get('/api/d?size=30000'), await get('/api/d?size=30000')]).toEqual([5, 6]);
});

test('entries expire', async () => {
  const { get } = await cachedApi({ 'expiration-time': '30ms' });
  await get('/api/a');
  await expect.poll(() => get('/api/a')).toBe(2);
});
