import { expect, test } from 'vitest';
import { Limiter } from '../../src/state/limiter.js';
import { call } from '../support/client.js';
import { errorOfMock } from '../support/config.js';
import { serve, serveMocks, upstream } from '../support/servers.js';

async function statuses(url, requests) {
  const all = [];
  for (const headers of requests) all.push((await call(url, { headers })).status);
  return all;
}

test('a mock tells its quota, and past it answers 429 and changes nothing', async () => {
  const { url } = await serveMocks(
    { path: '/', 'rate-limit': { max: 2, window: '1h' }, state: { increment: 'n' }, response: {} },
    { path: '/n', response: { json: '{{state.n}}' } },
  );
  const answers = [
    await call(url),
    await call(url),
    await call(url, { headers: { Origin: 'http://localhost' } }),
  ];
  expect(
    answers.map(
      ({ status, headers }) =>
        `${status} ${headers['x-ratelimit-remaining']}/${headers['x-ratelimit-limit']}`,
    ),
  ).toEqual(['200 1/2', '200 0/2', '429 0/2']);
  expect(Number(answers[2].headers['retry-after'])).toBeGreaterThan(3000);
  expect(answers[2].headers['access-control-expose-headers']).toContain('Retry-After');
  expect((await call(`${url}/n`)).json()).toBe(2);
});

test("a mapping's limit covers forwarded requests, but not preflights", async () => {
  const real = await upstream();
  const { url } = await serve({ to: real.url, 'rate-limit': { rate: '1/h', burst: 2 } });
  const preflight = { Origin: 'http://localhost', 'Access-Control-Request-Method': 'PUT' };
  await call(url, { method: 'OPTIONS', headers: preflight });
  expect([await statuses(url, [{}, {}, {}]), real.seen.length]).toEqual([[200, 200, 429], 2]);
});

const from = (chain) => ({ 'X-Forwarded-For': chain });

test.for([
  [
    { key: { header: 'X-Key' } },
    [{ 'X-Key': 'a' }, { 'X-Key': 'b' }, {}, { 'X-Key': 'a' }],
    [200, 200, 200, 429],
  ],
  [{}, [from('192.0.2.1'), from('192.0.2.2'), { 'X-Mockover-Scope': 'a' }], [200, 429, 200]],
  [
    { 'trusted-proxies': ['127.0.0.0/8', '10.0.0.0/8'] },
    [from('192.0.2.1'), from('192.0.2.2'), from('made-up, 192.0.2.1:80, 10.1.1.1')],
    [200, 200, 429],
  ],
  [
    { key: 'none', 'trusted-proxies': '127.0.0.1' },
    [from('192.0.2.1'), from('192.0.2.2')],
    [200, 429],
  ],
])('with %j, quotas are kept apart as they should be', async ([settings, requests, expected]) => {
  const { url } = await serve({
    'rate-limit': { max: 1, window: '1h', ...settings },
    mocks: [{ path: '/', response: {} }],
  });
  expect(await statuses(url, requests)).toEqual(expected);
});

test('a window starts afresh, and a bucket refills at its rate', () => {
  const allowed = (limiter, times) =>
    times.map((now) => Number(limiter.take('a', now).isAllowed)).join('');
  expect(allowed(new Limiter({ max: 2, window: 1000 }), [0, 1, 999, 1000, 1001, 1002])).toBe(
    '110110',
  );
  const bucket = new Limiter({ rate: 3 / 1000, burst: 3 });
  expect(allowed(bucket, [0, 0, 0, 0, 333, 334, 334, 9000, 9000, 9000, 9000])).toBe('11100101110');
  expect(bucket.take('a', 9100).retry).toBeCloseTo(233.3, 0);
});

test('idle keys are forgotten', () => {
  const limiter = new Limiter({ max: 1, window: 1000 });
  for (let key = 0; key < 100; key++) limiter.take(String(key), 0);
  limiter.take('late', 5000);
  expect(limiter.size).toBe(1);
});

test('a limit must say how much', async () => {
  expect(await errorOfMock({ path: '/', 'rate-limit': { window: '1m' }, response: {} })).toContain(
    'takes either',
  );
});
