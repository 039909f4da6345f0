import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { begin, call, closed, finish, open } from '../support/client.js';
import { serve, upstream } from '../support/servers.js';

async function eventStream(mapping = {}) {
  const streams = [];
  const api = await upstream((_request, response) => {
    response.writeHead(200, { 'Content-Type': 'text/event-stream' }).flushHeaders();
    streams.push(response);
  });
  return { api, streams, ...(await serve({ to: api.url, ...mapping })) };
}

test('the head and each event arrive before the upstream writes more, and the log has it', async () => {
  const { url, streams, events } = await eventStream();
  const response = await open(url);
  expect(events.exchanges.map(({ code }) => code)).toEqual([200]);
  for (const event of ['data: 1\n\n', 'data: 2\n\n']) {
    streams[0].write(event);
    expect(String((await once(response, 'data'))[0])).toBe(event);
  }
});

test('a stream may stay quiet for longer than the timeout', async () => {
  const { url, streams } = await eventStream({ upstream: { timeout: '300ms' } });
  const response = await open(url);
  await sleep(450);
  streams[0].end('data: late\n\n');
  expect((await finish(response)).text).toBe('data: late\n\n');
});

test('an upload may take longer than the timeout while it moves', async () => {
  const { url } = await serve({ to: (await upstream()).url, upstream: { timeout: '400ms' } });
  const request = begin(url, { method: 'POST' });
  const answered = once(request, 'response');
  for (let piece = 0; piece < 12; piece++) await sleep(50, request.write('x'));
  request.end();
  expect((await answered)[0].statusCode).toBe(200);
});

test('100 streams that their clients leave are all closed upstream', async () => {
  const { url, api } = await eventStream();
  const responses = await Promise.all(Array.from({ length: 100 }, () => open(url)));
  expect(api.sockets.size).toBe(100);
  for (const response of responses) response.destroy();
  await expect.poll(() => api.sockets.size).toBe(0);
});

test.for([
  ['waiting', (request) => request.end()],
  ['uploading', (request) => request.write('half')],
])('a client that leaves while %s closes the upstream request', async ([, send]) => {
  const api = await upstream(() => {});
  const { url, events } = await serve({ to: api.url });
  const request = begin(url, { method: 'POST' });
  send(request);
  await expect.poll(() => api.seen.length).toBe(1);
  request.destroy();
  await expect.poll(() => api.sockets.size).toBe(0);
  await expect.poll(() => events.exchanges.map(({ code }) => code)).toEqual([undefined]);
});

test.for([
  { delay: '1h' },
  { mocks: [{ path: '/', response: { forward: true, delay: '1h' } }] },
  { mocks: [{ path: '/', body: 'x', response: {} }] },
])('a client that leaves before forwarding sends nothing upstream: %j', async (mapping) => {
  const api = await upstream();
  const { url, events } = await serve({ to: api.url, ...mapping });
  const request = begin(url, { method: 'POST', headers: { Expect: '100-continue' } });
  await once(request, 'continue');
  request.destroy();
  await expect.poll(() => events.exchanges.length).toBe(1);
  expect(api.sockets.size).toBe(0);
});

test.for(['destroy', 'resetAndDestroy'])(
  'an upstream that dies by %s breaks the answer',
  async (how) => {
    const { url, streams } = await eventStream();
    const response = await open(url);
    streams[0].write('data: 1\n\n');
    await once(response, 'data');
    streams[0].socket[how]();
    await closed(response);
    expect(response.complete).toBe(false);
  },
);

test('an early refusal of a long upload reaches the client', async () => {
  const api = await upstream((_request, response) => response.writeHead(413).end('too big'), {
    lazy: true,
  });
  const { url } = await serve({ to: api.url });
  const request = begin(url, { method: 'POST' });
  request.write('the start');
  expect((await finish((await once(request, 'response'))[0])).text).toBe('too big');
  expect((await call(url)).status).toBe(413);
});

/** Writes until the other side stops taking more, and says how much that was. */
async function writeUntilBlocked(stream) {
  const megabyte = Buffer.alloc(2 ** 20);
  for (let written = 1; written < 400; written++) {
    stream.write(megabyte);
    if (await Promise.race([once(stream, 'drain').then(() => false), sleep(300, true)]))
      return written;
  }
  return Infinity;
}

test('a reader that stops also stops the writer, in both directions', async () => {
  const { url, streams } = await eventStream();
  await open(url);
  expect(await writeUntilBlocked(streams[0])).toBeLessThan(100);

  const deaf = await upstream(() => {}, { lazy: true });
  const upload = begin((await serve({ to: deaf.url })).url, { method: 'PUT' });
  expect(await writeUntilBlocked(upload)).toBeLessThan(100);
});
