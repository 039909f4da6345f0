import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from 'graphql-ws';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { start } from '../../src/index.js';
import { folderWith, run } from '../support/servers.js';
import { mockWith, serveGraphql } from './graphql-support.js';

const socketUrl = (url) => url.replace('http://localhost', 'ws://127.0.0.1');

function connect(url, options = {}) {
  const client = createClient({
    url: socketUrl(url),
    webSocketImpl: WebSocket,
    retryAttempts: 0,
    ...options,
  });
  onTestFinished(() => client.dispose().catch(() => {}));
  return (query) => {
    const seen = { results: [], end: undefined };
    const finish = (end = 'complete') => Object.assign(seen, { end });
    const sink = { next: (one) => seen.results.push(one), error: finish, complete: finish };
    return Object.assign(seen, { stop: client.subscribe({ query }, sink) });
  };
}

async function whole(seen) {
  await expect.poll(() => seen.end).toBeDefined();
  return seen.end === 'complete' ? seen.results : seen.end;
}

/** A client that writes the protocol's messages itself. */
async function bare(url) {
  const socket = new WebSocket(socketUrl(url), 'graphql-transport-ws');
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  socket.send('{"type": "connection_init"}');
  await once(socket, 'message');
  return socket;
}

const ticks = (...values) => values.map((tick) => ({ data: { tick } }));

test('the entry that holds sends its messages at their pace, and completes', async () => {
  const { endpoint } = await serveGraphql({
    subscriptions: {
      'Subscription.tick': [
        { args: { room: 'a' }, messages: [{ json: '{{index}}' }], repeat: 3, interval: '30ms' },
        { messages: [7, { when: 'index == 0', json: 8 }, { error: 'Lost {{args.room}}' }, 9] },
      ],
    },
  });
  const subscribe = connect(endpoint);
  const begun = performance.now();
  const [a, b] = ['a', 'b'].map((room) => subscribe(`subscription { tick(room: "${room}") }`));
  expect(await whole(a)).toEqual(ticks(0, 1, 2));
  expect(performance.now() - begun).toBeGreaterThan(55);
  expect(await whole(b)).toMatchObject([
    ...ticks(7),
    { data: { tick: null }, errors: [{ message: 'Lost b', path: ['tick'] }] },
    ...ticks(9),
  ]);
});

test("an event's fields are resolved as a query's are", async () => {
  const { endpoint } = await serveGraphql({
    resolvers: { 'User.greeting': '{{index}}: {{parent.name}}' },
    subscriptions: { joined: { messages: [{ json: { name: 'Ada' } }] } },
  });
  const seen = connect(endpoint)('subscription { who: joined(role: GUEST) { greeting role } }');
  expect(await whole(seen)).toEqual([{ data: { who: { greeting: '0: Ada', role: 'GUEST' } } }]);
});

test('a field with no config sends fake data each second', async () => {
  const { endpoint } = await serveGraphql();
  const begun = performance.now();
  const { results } = connect(endpoint)('subscription { joined { id } }');
  await expect.poll(() => results.length).toBeGreaterThan(1);
  expect(performance.now() - begun).toBeGreaterThan(950);
  expect(results[0].data.joined.id).not.toBe(results[1].data.joined.id);
});

test('queries, refusals and failures each end their own operation on the socket', async () => {
  const { endpoint, events } = await serveGraphql({
    resolvers: { 'Query.hello': '{{body.connectionParams.token}}' },
    subscriptions: {
      tick: { when: 'body.connectionParams.token != "right"', error: 'Who?' },
      joined: { messages: [{ script: 'throw new Error("boom")' }] },
    },
  });
  const subscribe = connect(endpoint, { connectionParams: { token: 'wrong' } });
  const [invalid, refused, failed, query] = await Promise.all(
    [
      'subscription { tock }',
      'subscription { tick }',
      'subscription { joined { id } }',
      '{ hello }',
    ]
      .map(subscribe)
      .map(whole),
  );
  expect(invalid[0].message).toContain('Did you mean "tick"?');
  expect(refused).toMatchObject([{ errors: [{ message: 'Who?' }] }]);
  expect(failed[0].message).toMatch(/^The mock api failed: .*boom/);
  expect(query).toEqual([{ data: { hello: 'wrong' } }]);
  expect(events.hints.join()).toContain('boom');
});

test('a subscription stops when it is given up or its client leaves, and no other does', async () => {
  const counting = (name) => ({
    messages: [{ state: { increment: name } }],
    interval: 2,
    repeat: true,
  });
  const { endpoint, ask } = await serveGraphql({
    resolvers: { 'Query.hello': '{{counter args.name}}' },
    subscriptions: { tick: counting('{{args.room}}') },
  });
  const count = async (name) => Number((await ask(`{ hello(name: "${name}") }`)).data.hello);
  const subscribe = connect(endpoint);
  const [given, kept] = ['given', 'kept'].map((room) =>
    subscribe(`subscription { tick(room: "${room}") }`),
  );
  const socket = await bare(endpoint);
  const payload = { query: 'subscription { tick(room: "left") }' };
  socket.send(JSON.stringify({ id: '1', type: 'subscribe', payload }));
  await once(socket, 'message');
  await expect.poll(() => given.results.length).toBeGreaterThan(0);

  given.stop();
  socket.terminate();
  const countsLater = async () => {
    const { length } = kept.results;
    await expect.poll(() => kept.results.length).toBeGreaterThan(length + 20);
    return [await count('given'), await count('left')];
  };
  expect(await countsLater()).toEqual(await countsLater());
});

test('a reload closes the socket, and the client subscribes to the new config', async () => {
  const config = (value) => {
    const mock = mockWith({ subscriptions: { tick: { messages: [value], 'keep-open': true } } });
    return JSON.stringify({ mappings: [{ from: 'http://localhost:0', mocks: [mock] }] });
  };
  const file = join(folderWith({ 'mockover.json': config(1) }), 'mockover.json');
  const { url } = await run(file, { watch: true });
  const codes = [];
  const on = { closed: ({ code }) => codes.push(code) };
  const subscribe = connect(`${url}/graphql`, { retryAttempts: 3, retryWait: async () => {}, on });
  const seen = subscribe('subscription { tick }');
  await expect.poll(() => seen.results).toEqual(ticks(1));
  writeFileSync(file, config(2));
  await expect.poll(() => seen.results).toEqual(ticks(1, 2));
  expect([codes, seen.end]).toEqual([[1012], undefined]);
});

test('messages are in the journal of their scope, and closing ends the subscription', async () => {
  const proxy = await start({ mappings: [{ from: 'http://localhost:0' }] });
  onTestFinished(() => proxy.close());
  const scope = proxy.scope('one');
  const mock = scope.mock(mockWith({ subscriptions: { tick: { interval: '1h' } } }));
  class Scoped extends WebSocket {
    constructor(url, protocol) {
      super(url, protocol, { headers: scope.headers });
    }
  }
  const seen = connect(`${proxy.url}/graphql`, { webSocketImpl: Scoped })('subscription { tick }');
  await expect.poll(() => seen.results.length).toBe(1);
  mock.verify({ exactly: 1 });
  expect(mock.calls[0].messages.map((text) => JSON.parse(text).type)).toEqual([
    'connection_init',
    'subscribe',
  ]);
  await proxy.close();
  expect(await whole(seen)).toMatchObject({ code: 1012 });
});

test('integers past 2^53 survive the socket', async () => {
  const { endpoint } = await serveGraphql({
    resolvers: { 'Query.same': { json: '{{args.value}}' } },
  });
  const socket = await bare(endpoint);
  const payload =
    '{"query": "query ($n: BigInt) { same(value: $n) }", "variables": {"n": 9007199254740993}}';
  socket.send(`{"id": "1", "type": "subscribe", "payload": ${payload}}`);
  expect(String((await once(socket, 'message'))[0])).toContain('{"same":9007199254740993}');
});

test.for(['nonsense', '"{}"', '{"type": "subscribe"}', '{"type": "connection_ack"}'])(
  'the message %s closes the socket with 4400',
  async (message) => {
    const socket = await bare((await serveGraphql()).endpoint);
    socket.send(message);
    expect((await once(socket, 'close'))[0]).toBe(4400);
  },
);

test('a client of another subprotocol is told which to use', async () => {
  const socket = new WebSocket(socketUrl((await serveGraphql()).endpoint), 'graphql-ws');
  const [, response] = await once(socket, 'unexpected-response');
  expect(response.statusCode).toBe(400);
  expect(String(Buffer.concat(await response.toArray()))).toContain('graphql-transport-ws');
});
