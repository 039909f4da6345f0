import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { steeringOf } from '../../src/app/library.js';
import { closed, dial } from '../support/client.js';
import { ca, folderWith, run, upstream } from '../support/servers.js';
import { broker, connect, receives, subscriber } from './mqtt-clients.js';

const replying = (topic, reply, more = {}) => ({ topic, response: { mqtt: { reply } }, ...more });

describe('as a broker', () => {
  test.for([0, 1, 2])('routes a message of QoS %i, and counts it once', async (qos) => {
    const { url, verify } = await broker({ mocks: [{ id: 'any', topic: '#', response: {} }] });
    const client = await subscriber(url, 'a/+', { qos: 2 });
    await client.publishAsync('a/b', 'hi', { qos });
    await receives(client, ['a/b hi']);
    expect(client.packets[0].qos).toBe(qos);
    verify('any', { exactly: 1 });
  });

  test('never sends at a higher QoS than a wildcard subscription asked for', async () => {
    const { url } = await broker();
    const sender = await connect(url);
    await sender.publishAsync('a/old', '1', { qos: 2, retain: true });
    const [low, middle] = [await subscriber(url, 'a/#'), await subscriber(url, 'a/#', { qos: 1 })];
    await sender.publishAsync('a/new', '2', { qos: 2 });
    for (const client of [low, middle]) await receives(client, ['a/old 1', 'a/new 2']);
    expect([...low.packets, ...middle.packets].map(({ qos }) => qos)).toEqual([0, 0, 1, 1]);
  });

  test('loses nothing in a burst of retained and plain messages', async () => {
    const { url } = await broker();
    const client = await subscriber(url, 'n');
    const numbers = Array.from({ length: 300 }, (_, at) => String(at));
    for (const one of numbers) client.publish('n', one, { retain: one % 2 === 0 });
    await receives(
      client,
      numbers.map((one) => `n ${one}`),
    );
  });

  test('keeps a message once for a stored session whose subscriptions overlap', async () => {
    const { url } = await broker();
    const session = { clientId: 'keeper', clean: false };
    await (await subscriber(url, ['a/#', 'a/+'], { qos: 2, ...session })).endAsync();
    await (await connect(url)).publishAsync('a/b', 'later', { qos: 2 });
    await receives(await connect(url, session), ['a/b later']);
  });

  test('publishes a will, which mocks see too', async () => {
    const { url } = await broker({ mocks: [replying('gone/+', '{{clientId}} {{ip}}')] });
    const watcher = await subscriber(url, 'gone/#');
    const will = { topic: 'gone/7', payload: 'bye' };
    (
      await connect(url.replace('localhost', '127.0.0.1'), { clientId: 'c7', will })
    ).stream.destroy();
    await receives(watcher, ['gone/7 bye', 'gone/7/response c7 127.0.0.1']);
  });

  test('speaks TLS', async () => {
    const { url } = await broker({ from: 'mqtts://localhost:0', mocks: [replying('a', 'safe')] });
    const client = await subscriber(url, 'a/response', { ca: ca() });
    client.publish('a', '');
    await receives(client, ['a/response safe']);
  });

  test('refuses MQTT 5, and says what to do', async () => {
    const { url, events } = await broker();
    await expect(connect(url, { protocolVersion: 5 })).rejects.toMatchObject({ code: 1 });
    await expect.poll(() => events.hints).toEqual([expect.stringContaining('MQTT 5')]);
  });

  test('drops a client that speaks HTTP, and goes on', async () => {
    const { url, port, events } = await broker();
    await closed(await dial(port, 'GET /mqtt HTTP/1.1\r\nUpgrade: websocket\r\n\r\n'));
    expect(events.hints).toEqual([expect.stringContaining('WebSocket is not served')]);
    await connect(url);
  });

  test('bounds a payload by limits.request-body', async () => {
    const { url, events, calls } = await broker({}, { limits: { 'request-body': 1000 } });
    const client = await connect(url);
    for (let round = 0; round < 100; round++) client.publish('a', Buffer.alloc(1000, 0xff));
    await client.publishAsync('a', '', { qos: 1 });
    client.publish('a', Buffer.alloc(1001));
    await client.gone;
    expect(calls()).toHaveLength(101);
    expect(events.hints).toEqual([expect.stringContaining('"limits.request-body"')]);
  });

  test('refuses a huge packet by its announced size', async () => {
    const { url, events } = await broker();
    const client = await connect(url);
    client.stream.write(Buffer.from([0x30, 0xff, 0xff, 0xff, 0x7f]));
    await client.gone;
    expect(events.hints).toEqual([expect.stringContaining('"limits.request-body"')]);
  });
});

describe('mocks', () => {
  test('reply and forward, and the journal has it all', async () => {
    const reply = { topic: "acks/{{pathParam 'id'}}", json: { to: '{{pathParam 1}}' }, qos: 1 };
    const { url, journal } = await broker({
      mocks: [
        {
          topic: 'commands/{id}/+',
          body: { fields: { action: 'reboot' } },
          response: { delay: '5ms', mqtt: { reply, forward: 'audit/{{clientId}}' } },
        },
      ],
    });
    const client = await subscriber(url, ['acks/#', 'audit/#'], { qos: 2, clientId: 'me' });
    client.publish('commands/7/fan', '{"action":"reboot"}');
    await receives(client, ['audit/me {"action":"reboot"}', 'acks/7 {"to":"fan"}']);
    expect(client.packets.map(({ qos }) => qos)).toEqual([0, 1]);
    await expect.poll(journal).toMatchObject([
      {
        method: 'PUBLISH',
        url: '/commands/7/fan',
        status: 200,
        mock: 'commands-id',
        isOpen: false,
        request: { body: { text: '{"action":"reboot"}' } },
        messages: [{ label: 'audit/me' }, { direction: 'out', label: 'acks/7' }],
      },
    ]);
  });

  test('take any body as a reply, and never answer the broker itself', async () => {
    const { url, calls } = await broker({
      mocks: [
        { topic: '#', response: { json: { echo: '{{body}}', on: '{{topic}}' } } },
        { topic: 'bytes', response: { base64: 'AP8=' } },
        { topic: 'quiet', response: {} },
      ],
    });
    const client = await subscriber(url, '+/response/#');
    client.publish('quiet', '').publish('a', '{"id":9007199254740993}').publish('bytes', '');
    await expect.poll(() => client.got).toHaveLength(2);
    expect(client.got[0]).toBe('a/response {"echo":{"id":9007199254740993},"on":"a"}');
    expect([...client.packets[1].payload]).toEqual([0, 255]);
    expect(calls()).toHaveLength(3);
  });

  test('leave a message that none takes to the subscribers, with its near misses', async () => {
    const { url, journal } = await broker({ mocks: [replying('a/b', 'x', { body: 'on' })] });
    const client = await subscriber(url, '#');
    client.publish('a/b', 'off');
    await receives(client, ['a/b off']);
    expect(journal()).toMatchObject([{ status: 202, mock: null, nearMisses: [{ id: 'a-b' }] }]);
  });

  test('filter on the facts of a message', async () => {
    const headers = { 'client-id': 'me', username: 'ann', qos: 1, retain: true };
    const { url } = await broker({ mocks: [replying('a', '{{body}}', { headers })] });
    const client = await subscriber(url, 'a/response', { clientId: 'me', username: 'ann' });
    client.publish('a', 'no').publish('a', 'yes', { qos: 1, retain: true });
    await receives(client, ['a/response yes']);
  });

  test('decide each reply with its change of state', async () => {
    const mock = replying('n', "{{counter 'n'}}", { state: { increment: 'n' } });
    const { url } = await broker({ mocks: [mock] });
    const client = await subscriber(url, 'n/response');
    const numbers = Array.from({ length: 30 }, (_, at) => `n/response ${at + 1}`);
    for (const _ of numbers) client.publish('n', '');
    await receives(client, numbers);
  });

  test('send replies in turn, and go on when the sender has left', async () => {
    const replies = ['begun', { when: 'body.loud', raw: 'BEEP' }, { delay: '30ms', raw: 'done' }];
    const { url } = await broker({ mocks: [replying('job', replies)] });
    const watcher = await subscriber(url, 'job/response');
    await (await connect(url)).publish('job', '{}').endAsync();
    await receives(watcher, ['job/response begun', 'job/response done']);
  });

  test('have sequences and webhooks', async () => {
    const hook = await upstream();
    const responses = [{ raw: 'one' }, { mqtt: { reply: 'two' } }];
    const webhooks = [{ url: hook.url, template: '{{topic}}' }];
    const { url } = await broker({ mocks: [{ topic: 'a', pick: 'cycle', responses, webhooks }] });
    const client = await subscriber(url, 'a/response');
    for (const length of [1, 2]) {
      client.publish('a', '');
      await expect.poll(() => hook.seen).toHaveLength(length);
    }
    await receives(client, ['a/response one', 'a/response two']);
    expect(String(await hook.seen[0].body)).toBe('a');
  });

  test('can be added at run time, though not from a named scope', async () => {
    const { url, app, mock } = await broker();
    const added = mock(replying('a/+', 'late'));
    await added.ready;
    await steeringOf(app.controls, 'other').mock(replying('a/b', 'scoped')).ready;
    const client = await subscriber(url, 'a/b/response');
    client.publish('a/b', 'hi');
    await receives(client, ['a/b/response late']);
    expect(added.calls).toMatchObject([{ path: '/a/b', body: 'hi' }]);
    expect(() => added.verify({ exactly: 2 })).toThrow();
  });

  test.for(['a/#', '+', '$SYS/x/new/clients', ''])('refuse to reply on "%s"', async (to) => {
    const mock = replying('a', { topic: '{{body}}', raw: 'x' }, { state: { increment: 'n' } });
    const { url, journal } = await broker({ mocks: [mock, replying('n', "{{counter 'n'}}")] });
    const client = await subscriber(url, '#');
    client.publish('a', to).publish('n', '');
    await receives(client, [`a ${to}`, 'n ', 'n/response 0']);
    expect(journal()[0]).toMatchObject({
      status: 500,
      notes: [expect.stringContaining('nothing can be published on')],
    });
  });
});

describe('publish', () => {
  test('has retained messages ready for the first subscriber', async () => {
    const slow = await upstream((_, response) => setTimeout(() => response.end('on'), 100));
    const messages = [{ url: slow.url }, { topic: '$SYS/version', raw: '1' }];
    const { url } = await broker({ mqtt: { publish: [{ topic: 's', retain: true, messages }] } });
    const client = await subscriber(url, '#');
    await receives(client, ['s on']);
    expect(client.packets[0].retain).toBe(true);
    await client.subscribeAsync('$SYS/version');
    await receives(client, ['s on', '$SYS/version 1']);
  });

  test('repeats by the clock, past the mocks', async () => {
    const feed = { topic: 't', messages: ['{{index}}'], interval: '10ms', repeat: true };
    const { url, calls } = await broker({
      mqtt: { publish: [feed] },
      mocks: [replying('#', 'loop')],
    });
    const client = await subscriber(url, '#');
    await expect.poll(() => client.got.length).toBeGreaterThan(3);
    const [first, second] = client.packets.map(({ payload }) => Number(payload));
    expect(second).toBe(first + 1);
    expect(calls()).toEqual([]);
  });

  test.for([
    [2, ['device-1', 'device-2']],
    [
      ['hall', 'roof'],
      ['hall', 'roof'],
    ],
    [{ count: 2, id: 's{n}' }, ['s1', 's2']],
  ])('simulates the devices %j', async ([devices, ids]) => {
    const feed = { topic: 'd/{{device}}', retain: true, messages: '{{device}}', devices };
    const client = await subscriber((await broker({ mqtt: { publish: [feed] } })).url, 'd/+');
    await expect.poll(() => client.got.toSorted()).toEqual(ids.map((id) => `d/${id} ${id}`));
  });

  test('tells of a message that fails, and the broker goes on', async () => {
    const handler = () => {
      throw new Error('no reading');
    };
    const feed = { topic: 'a', retain: true, messages: [{ handler }] };
    const { url, events } = await broker({ mqtt: { publish: [feed] } });
    await connect(url);
    expect(events.hints).toEqual([expect.stringMatching(/publish\[0\] have stopped.*no reading/)]);
  });
});

describe('the end', () => {
  const withStatus = (raw) =>
    JSON.stringify({
      mappings: [
        {
          from: 'mqtt://localhost:0',
          mqtt: { publish: [{ topic: 'status', retain: true, messages: [{ raw }] }] },
        },
      ],
    });

  test('a reload disconnects clients, and starts afresh on the same port', async () => {
    const file = join(folderWith({ 'mockover.json': withStatus('old') }), 'mockover.json');
    const { url, app } = await run(file);
    const client = await subscriber(url, '#');
    await client.publishAsync('mine', 'x', { retain: true, qos: 2 });
    writeFileSync(file, withStatus('new'));
    await app.reload();
    await client.gone;
    await receives(await subscriber(url, '#'), ['status new']);
  });

  test('a reset drops the replies that still wait', async () => {
    const { url, reset, events } = await broker({ mocks: [replying('a', { delay: '1h' })] });
    await (await connect(url)).publishAsync('a', '', { qos: 2 });
    await reset();
    await expect.poll(() => events.exchanges).toHaveLength(1);
  });

  test('closing leaves no timer and no socket', async () => {
    const handles = () =>
      process.getActiveResourcesInfo().filter((name) => /Timeout|TCP/.test(name)).length;
    const before = handles();
    const feed = { topic: 't', messages: 'x', interval: '1h', repeat: true, devices: 20 };
    const { url, port, app } = await broker({
      mqtt: { publish: [feed] },
      mocks: [replying('a', { delay: '1h' }), { topic: 'b', response: { delay: '1h' } }],
    });
    const client = await connect(url, { will: { topic: 'a', payload: '' } });
    for (const topic of ['a', 'b']) await client.publishAsync(topic, '', { qos: 2 });
    const silent = await dial(port, '');
    await app.close();
    await Promise.all([client.gone, closed(silent)]);
    // The poll has timers of its own.
    for (let turn = 0; turn < 1000 && handles() > before; turn++) await new Promise(setImmediate);
    expect(handles()).toBeLessThanOrEqual(before);
  });
});
