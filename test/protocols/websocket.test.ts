import { once } from 'node:events';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { start } from '../../src/index.js';
import { frontEnd } from '../support/browser.js';
import { call, dial } from '../support/client.js';
import { errorOfMock } from '../support/config.js';
import { ca, serve, serveMocks, upstream } from '../support/servers.js';
import { echoing } from '../support/websocket.js';

const serveSocket = (websocket, path = '/') => serveMocks({ path, response: { websocket } });

/** A client that keeps what it gets. Binary messages are kept as lists of bytes. */
async function connect(url, { protocols, ...options } = {}) {
  const socket = new WebSocket(url.replace('http', 'ws'), protocols, { ca: ca(), ...options });
  onTestFinished(() => socket.terminate());
  const got = [];
  socket.on('message', (data, isBinary) => got.push(isBinary ? [...data] : String(data)));
  const ending = new Promise((resolve) =>
    socket.on('close', (code, why) => resolve(`${code} ${why}`.trim())),
  );
  const [[{ headers }]] = await Promise.all([once(socket, 'upgrade'), once(socket, 'open')]);
  const gets = (...messages) => expect.poll(() => got).toEqual(messages);
  const say = (...messages) => {
    for (const one of messages) socket.send(one);
  };
  return { socket, got, gets, say, ending, headers };
}

describe('messages', () => {
  test('one that nests too deep ends its socket, and the log says why', async () => {
    const { url, notes } = await serveSocket({ 'default-reply': { json: { got: '{{body}}' } } });
    const client = await connect(url);
    client.say('[1]', `${'['.repeat(50_000)}${']'.repeat(50_000)}`);
    expect(await client.ending).toMatch(/^1009 /);
    expect(client.got).toEqual(['{"got":[1]}']);
    expect(notes().join()).toContain('nests more than 500 levels deep');
  });

  test('a greeting sees the request, and the handshake says who served it', async () => {
    const websocket = {
      'on-connect': ['hi {{query.name}}', { json: { room: '{{params.room}}' } }],
    };
    const response = { websocket, headers: { 'X-Own': 'yes' } };
    const { url } = await serve({
      from: 'https://localhost:0',
      mocks: [{ id: 'chat', path: '/{room:int}', response }],
    });
    const client = await connect(`${url}/7?name=Ada`);
    await client.gets('hi Ada', '{"room":7}');
    expect(client.headers).toMatchObject({
      'x-mockover-served-by': 'mock',
      'x-mockover-mock': 'chat',
      'x-own': 'yes',
    });
  });

  test('the first rule whose filters hold answers, and else the default', async () => {
    const { url } = await serveSocket({
      'on-message': [
        { body: 'ping', type: 'text', reply: 'pong' },
        { body: { contains: 'help' }, reply: ['one', 'two'] },
        { body: { regex: '^\\d+$' }, reply: '{{add body 1}}' },
        { body: { fields: { '$.type': 'join' } }, reply: { json: { id: "{{body 'id'}}" } } },
        { when: 'body.total > 5', reply: { script: 'res.body = "sum " + req.jsonBody.total' } },
        { body: 'quiet' },
        { base64: '/wA=', reply: { base64: 'AQI=' } },
        { type: 'binary', reply: { raw: 'b', type: 'binary' } },
      ],
      'default-reply': 'what is {{body}}?',
    });
    const client = await connect(url);
    client.say(
      'ping',
      'help me',
      '41',
      '{"type":"join","id":9007199254740993}',
      '{"total":6}',
      'quiet',
    );
    client.say(Buffer.from([255, 0]), Buffer.from('ping'), '{"cut');
    await client.gets(
      'pong',
      'one',
      'two',
      '42',
      '{"id":9007199254740993}',
      'sum 6',
      [1, 2],
      [98],
      'what is {"cut?',
    );
  });

  test('an echo keeps the order and the type of a thousand messages', async () => {
    const client = await connect((await serveSocket({ echo: true })).url);
    const sent = Array.from({ length: 1000 }, (_, at) => (at % 2 ? `{{${at}}}` : [at % 256]));
    client.say(...sent.map((one) => (Array.isArray(one) ? Buffer.from(one) : one)));
    await client.gets(...sent);
  });

  test('a delayed reply holds up no other', async () => {
    const { url } = await serveSocket({
      'on-message': [{ body: 'slow', reply: { raw: 'late', delay: 200 } }],
      echo: true,
    });
    const client = await connect(url);
    client.say('slow', 'quick');
    await client.gets('quick', 'late');
  });

  test('a broadcast stays on its path and in its scope', async () => {
    const websocket = {
      broadcast: true,
      'on-message': [
        { body: 'all', reply: { raw: 'to all', to: 'all' } },
        { body: 'me', reply: 'you' },
      ],
    };
    const { url } = await serveSocket(websocket, '/{room}');
    const [one, two] = [await connect(`${url}/a`), await connect(`${url}/a`)];
    const strangers = [
      await connect(`${url}/b`),
      await connect(`${url}/a`, { headers: { 'X-Mockover-Scope': 's' } }),
    ];
    one.say('hello', 'all');
    await Promise.all([one.gets('to all'), two.gets('hello', 'to all')]);
    for (const stranger of strangers) {
      stranger.say('me');
      await stranger.gets('you');
    }
  });

  test('a rule changes the state and renders in one transaction, which HTTP mocks share', async () => {
    const count = "{{counter 'n'}}";
    const websocket = { 'on-message': [{ state: { increment: 'n' }, reply: count }] };
    const { url } = await serveMocks(
      { path: '/', response: { template: count } },
      { path: '/', response: { websocket } },
    );
    const clients = await Promise.all(Array.from({ length: 5 }, () => connect(url)));
    for (const client of clients) client.say(...Array(20).fill('go'));
    await expect.poll(() => new Set(clients.flatMap(({ got }) => got)).size).toBe(100);
    expect((await call(url)).text).toBe('100');
  });

  test('a rule can close, and a failed one closes with 1011 and a hint', async () => {
    const server = await serveSocket({
      'on-message': [
        { body: 'bye', reply: 'ok', close: { code: 4001, reason: 'Gone' } },
        { reply: { script: 'throw new Error("boom")' } },
      ],
    });
    const [leaving, failing] = [await connect(server.url), await connect(server.url)];
    leaving.say('bye');
    failing.say('x');
    expect([await leaving.ending, leaving.got]).toEqual(['4001 Gone', ['ok']]);
    expect(await failing.ending).toMatch(/^1011/);
    expect(server.events.hints.join()).toContain('boom');
  });
});

describe('steps', () => {
  test('send, wait and wait for a message, even one that came early', async () => {
    const steps = [
      { send: 'welcome' },
      { wait: 50 },
      { 'wait-for': { body: { fields: { type: 'ready' } } } },
      { send: "go {{body 'name'}}" },
      { 'wait-for': { body: 'never' }, timeout: 20, optional: true },
      { close: 1000 },
    ];
    const client = await connect((await serveSocket({ steps })).url);
    client.say('noise', '{"type":"ready","name":"Ada"}');
    expect([await client.ending, client.got]).toEqual(['1000', ['welcome', 'go Ada']]);
  });

  test('close when a message that is not optional stays away', async () => {
    const client = await connect(
      (await serveSocket({ steps: [{ 'wait-for': {}, timeout: 20 }] })).url,
    );
    expect(await client.ending).toBe('1008 No message for step 1 came within 20ms');
  });

  test('repeat, and with "resume" go on where the last client left', async () => {
    const steps = [{ 'wait-for': { body: 'next' } }, { send: 'round {{index}}' }];
    const { url } = await serveSocket({ steps, repeat: true, resume: true, echo: true });
    for (const round of [0, 1]) {
      const client = await connect(url);
      client.say('next');
      await client.gets(`round ${round}`);
      client.socket.close();
      await client.ending;
    }
  });

  test.for([
    [{ steps: [{ send: 'a' }], repeat: true }, /repeat without a pause/],
    [{ steps: [{ timeout: 5 }] }, /the step does nothing/],
    [{ steps: [{ send: 'a', wait: 5 }] }, /both "send" and "wait"/],
    [{ steps: [{ close: 1006 }] }, /must be a close code/],
    [{ 'on-message': [{ pattern: 'a' }] }, /The filter goes in "body"/],
  ])('%j is a config error', async ([websocket, error]) => {
    expect(await errorOfMock({ path: '/', response: { websocket } })).toMatch(error);
  });
});

describe('the connection', () => {
  test('agrees on a subprotocol, and may require one', async () => {
    const { url } = await serveSocket({
      subprotocols: ['chat', 'json'],
      'require-subprotocol': true,
    });
    expect((await connect(url, { protocols: ['xml', 'json'] })).socket.protocol).toBe('json');
    await expect(connect(url, { protocols: ['xml'] })).rejects.toThrow('400');
    await expect(connect(url)).rejects.toThrow('400');
    const open = await serveSocket({});
    expect((await connect(open.url, { protocols: ['any'] })).socket.protocol).toBe('any');
  });

  test('keeps to its limits of size, silence and number', async () => {
    const { url } = await serveSocket({ 'max-message-size': 4, 'max-connections': 1, echo: true });
    const client = await connect(url);
    await expect(connect(url)).rejects.toThrow('503');
    client.say('12345');
    expect(await client.ending).toBe('1009');
    await expect.poll(() => connect(url)).toBeTruthy();
    const idle = await connect((await serveSocket({ 'idle-timeout': 20 })).url);
    expect(await idle.ending).toBe('1000 Idle timeout');
  });

  test('is dropped when pings go unanswered, and only then', async () => {
    const { url } = await serveSocket({ heartbeat: { interval: 10, timeout: 500 } });
    const [alive, deaf] = [await connect(url), await connect(url, { autoPong: false })];
    expect(await deaf.ending).toBe('1006');
    await once(alive.socket, 'ping');
    expect(alive.socket.readyState).toBe(WebSocket.OPEN);
  });

  test("gives a bad handshake and a bad frame the protocol's own errors", async () => {
    const { url, port } = await serveSocket({});
    const raw = await dial(
      port,
      'GET / HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n',
    );
    await expect.poll(() => raw.text).toMatch(/^HTTP\/1.1 400.*Sec-WebSocket-Key/s);
    const client = await connect(url);
    client.socket.send(Buffer.from([0xff]), { binary: false });
    expect(await client.ending).toBe('1007');
  });

  test('leaves plain requests and other paths to the mode, and refuses foreign pages', async () => {
    const api = echoing(await upstream());
    const mocks = [{ path: '/mocked', response: { websocket: {} } }];
    const [open, strict] = [await serve({ to: api.url, mocks }), await serve({ mocks })];
    const client = await connect(`${open.url}/other`);
    client.say('real');
    await client.gets('real');
    expect((await call(`${open.url}/mocked`)).servedBy).toBe('upstream');
    await expect(connect(`${strict.url}/other`)).rejects.toThrow('404');
    expect((await call(`${strict.url}/mocked`)).json().nearMisses[0].reason).toMatch(
      /wants a WebSocket/,
    );
    await expect(connect(`${open.url}/mocked`, { origin: 'https://evil.example' })).rejects.toThrow(
      '403',
    );
  });

  test('ends with 1012 at a reload, a reset and the closing', async () => {
    const { app, url } = await serveSocket({ heartbeat: true, steps: [{ wait: '1h' }] });
    for (const end of [
      () => app.reload(),
      () => app.controls.reset(app.controls.scopes.get('')),
      () => app.close(),
    ]) {
      const client = await connect(url);
      await end();
      expect(await client.ending).toMatch(/^1012/);
    }
  });

  test('is verified with its messages, from the library', async () => {
    const proxy = await start({ mappings: [{ from: 'http://localhost:0' }] });
    onTestFinished(() => proxy.close());
    const chat = proxy.mock({ path: '/', response: { websocket: { echo: true } } });
    const client = await connect(proxy.url);
    client.say('one', 'two');
    await client.gets('one', 'two');
    chat.verify({ exactly: 1 });
    expect(chat.calls[0].messages).toEqual(['one', 'two']);
  });

  test('works from Chromium', async (context) => {
    const { url } = await serveSocket({ 'on-message': [{ body: 'ping', reply: 'pong' }] });
    const reply = await (await frontEnd(context)).evaluate(
      (to) =>
        new Promise((resolve) => {
          const socket = new globalThis.WebSocket(to, 'v1');
          socket.onopen = () => socket.send('ping');
          socket.onmessage = ({ data }) => resolve(data);
        }),
      url.replace('http', 'ws'),
    );
    expect(reply).toBe('pong');
  });
});
