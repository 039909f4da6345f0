import { expect, test, vi } from 'vitest';
import { WebhookQueue } from '../../src/upstream/webhook-queue.js';
import { call, postJson } from '../support/client.js';
import { serving } from '../support/command.js';
import { folderWith, freePort, serve, serveMocks, upstream } from '../support/servers.js';

test('a webhook is rendered from the request and the state, if its "when" holds', async () => {
  const hook = await upstream();
  const { url, events } = await serveMocks({
    path: '/orders',
    state: { increment: 'order' },
    response: { code: 202 },
    webhooks: [
      {
        url: `${hook.url}/paid/{{body.shop}}`,
        headers: { 'X-Shop': '{{body.shop}}' },
        json: { id: '{{state.order}}' },
        delay: '5ms',
      },
      { url: hook.url, when: 'body.total > 100' },
    ],
  });
  expect((await postJson(`${url}/orders`, { shop: 'a/b', total: 1 })).status).toBe(202);
  await expect.poll(() => events.webhooks.map(({ code }) => code)).toEqual([200]);
  const [{ method, url: path, headers, body }, other] = hook.seen;
  expect([
    method,
    path,
    headers['x-shop'],
    headers['content-type'],
    String(await body),
    other,
  ]).toEqual([
    'POST',
    '/paid/a%2Fb',
    'a/b',
    'application/json; charset=utf-8',
    '{"id":1}',
    undefined,
  ]);
});

test('a failure is reported, and never touches the answer', async () => {
  const silent = await upstream(() => {});
  const { url, events } = await serveMocks({
    path: '/',
    response: { raw: 'fine' },
    webhooks: [
      { url: `http://127.0.0.1:${await freePort()}` },
      { url: silent.url, timeout: '30ms' },
      { url: silent.url, template: '{{int 1 query.none}}' },
      { url: '{{query.none}}' },
    ],
  });
  expect((await call(url)).text).toBe('fine');
  await expect.poll(() => events.webhooks.length).toBe(4);
  const failures = events.webhooks.map(({ failure }) => failure).join('\n');
  for (const words of [
    'refused the connection',
    'no answer within 30ms',
    'could not be rendered',
    'is no http://',
  ]) {
    expect(failures).toContain(words);
  }
});

test('a mock that calls itself stops', async () => {
  const from = `http://localhost:${await freePort()}`;
  const { events } = await serve({
    from,
    mocks: [{ path: '/', response: {}, webhooks: [{ url: from }] }],
  });
  await call(from);
  await expect
    .poll(() => events.webhooks.find(({ failure }) => failure)?.failure)
    .toContain('5 times in a row');
  expect(events.exchanges).toHaveLength(6);
});

test('the queue is bounded, and closing ends what waits in it', async () => {
  const queue = Object.assign(new WebhookQueue(), { report: vi.fn() });
  const send = vi.fn();
  const waiting = Array.from({ length: 1001 }, () =>
    queue.add({ send, delay: 1e7, timeout: 1, size: 0 }),
  );
  queue.close();
  await Promise.all(waiting);
  expect([send.mock.calls, queue.report.mock.calls]).toEqual([
    [],
    [[{ failure: expect.stringContaining('dropped'), duration: 0 }]],
  ]);
});

test('each has a line in the log, without its secrets', async () => {
  const hook = await upstream();
  const mocks = [
    {
      id: 'pay',
      path: '/',
      response: {},
      webhooks: [{ url: `${hook.url.replace('//', '//me:pw@')}/?token=abc` }],
    },
  ];
  const cwd = folderWith({
    'mockover.json': JSON.stringify({ mappings: [{ from: 'localhost:0', mocks }] }),
  });
  const running = await serving([], { cwd });
  await call(running.url);
  await expect
    .poll(() => running.out)
    .toMatch(/200 POST +http:\/\/\*\*\*@127.0.0.1:\d+\/\?token=\*\*\* +webhook pay/);
});
