import { Redis } from 'ioredis';
import { expect, onTestFinished, test } from 'vitest';
import { call } from '../support/client.js';
import { serving } from '../support/command.js';
import { startRedis } from '../support/redis.js';
import { folderWith, freePort, serve, upstream } from '../support/servers.js';
import { EXACT, QUOTA, rush } from './quota.js';

test('the quota stays exact across two processes', async (context) => {
  const config = {
    state: { redis: (await startRedis(context)).url },
    mappings: [{ from: 'http://localhost:0', mocks: QUOTA }],
  };
  const cwd = folderWith({ 'mockover.json': JSON.stringify(config) });
  const replicas = await Promise.all([serving([], { cwd }), serving([], { cwd })]);
  expect(await rush(replicas.map(({ url }) => url))).toEqual(EXACT);
});

test('while Redis is down, mocks with state answer 503 and the rest go on', async (context) => {
  const [port, real] = [await freePort(), await upstream()];
  const mocks = [
    ...QUOTA,
    { path: '/plain', response: {} },
    { path: '/gate', when: 'state.on', response: {} },
  ];
  const { url, events } = await serve(
    { to: real.url, mocks },
    { state: { redis: `redis://:hunter2@127.0.0.1:${port}` } },
  );
  const statuses = () =>
    Promise.all(
      ['/quota', '/gate', '/plain', '/real'].map(async (path) => (await call(url + path)).status),
    );
  expect(await statuses()).toEqual([503, 503, 200, 200]);
  expect(real.seen.map((one) => one.url)).toEqual(['/real']);
  const { message } = (await call(`${url}/quota`)).json();
  expect(message).toContain(`Redis at 127.0.0.1:${port}`);
  expect(message + events.hints).not.toContain('hunter2');

  const redis = await startRedis(context, port, 'hunter2');
  await expect.poll(async () => (await call(`${url}/quota`)).text).toBe('1');
  await redis.stop();
  expect(await statuses()).toEqual([503, 503, 200, 200]);
  await startRedis(context, port, 'hunter2');
  await expect.poll(async () => (await call(`${url}/quota`)).text).toBe('1');
});

test('a replica catches up, however far behind it is', async (context) => {
  const state = { redis: (await startRedis(context)).url };
  const mocks = [
    {
      path: '/fill/{tag}',
      response: {
        template: '{{#repeat 700}}{{setGlobalVar (concat params.tag @index) 1}}{{/repeat}}',
      },
    },
    { path: '/drop', state: { delete: 'a0' }, response: {} },
    { path: '/count', response: { json: '{{len (state)}}' } },
  ];
  const [busy, idle] = [await serve({ mocks }, { state }), await serve({ mocks }, { state })];
  await call(`${busy.url}/fill/a`);
  expect((await call(`${idle.url}/count`)).json()).toBe(700);
  for (const path of ['/drop', '/fill/b', '/fill/c']) await call(busy.url + path);
  expect((await call(`${idle.url}/count`)).json()).toBe(2099);
});

test('format 1 opens, and a newer one is left alone', async (context) => {
  const { url: redis } = await startRedis(context);
  const client = new Redis(redis).on('error', () => {});
  onTestFinished(() => client.disconnect());
  await client.hset('mockover:meta', { format: 1, epoch: 'e', version: 3, floor: 0 });
  await client.hset('mockover:entries', '\ncounter\ncalls', ' 41');
  const { url } = await serve({ mocks: QUOTA }, { state: { redis } });
  expect((await call(`${url}/quota`)).text).toBe('42');
  await client.hset('mockover:meta', 'format', 2);
  expect((await call(`${url}/quota`)).json().message).toContain('format 2');
  expect(await client.hvals('mockover:entries')).toEqual([' 42']);
});
