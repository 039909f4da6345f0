import { on, once } from 'node:events';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { serveForeign, serveImported, translate } from './support.js';

const SOCKETS = { entry: 'ws_mocks' };

async function connect(port, path = '/room') {
  const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`);
  onTestFinished(() => socket.terminate());
  const messages = on(socket, 'message');
  await once(socket, 'open');
  return {
    send: (value) => socket.send(typeof value === 'string' ? value : JSON.stringify(value)),
    next: async () => JSON.parse((await messages.next()).value[0]),
  };
}

test('the two files of a folder become one mock', async () => {
  const { mocks, warnings } = await translate(
    {
      'ws_mocks/a/b/connection.mock': '{"self": {"hello": true}, "emit": "joined", "delay": 20}',
      'ws_mocks/a/b/message.mock':
        '{"broadcast": "{{randomValue}}", "self": "", "delay": {{num_between lower=1 upper=2}} }',
    },
    SOCKETS,
  );
  const websocket = {
    'on-connect': [
      { delay: '20ms', json: { hello: true } },
      { to: 'others', json: 'joined' },
    ],
    'default-reply': { delay: '1ms..2ms', to: 'all', json: '{{randomString 16}}' },
  };
  expect([mocks, warnings]).toEqual([[{ path: '/a/b', response: { websocket } }], []]);
});

test.for([
  ['hello', /must be a JSON map/],
  ['{"slef": "hello"}', /"slef" is ignored/],
  ['{{#is (randomValue) "a"}}{"self": 1}{{/is}}', /cannot choose between messages/],
])('%s gives a warning', async ([text, reason]) => {
  const { warnings } = await translate({ 'ws_mocks/message.mock': text }, SOCKETS);
  expect(warnings).toEqual([expect.stringMatching(reason)]);
});

describe.for([serveForeign, serveImported])('way %#', (serve) => {
  const replying = async (text) =>
    (await serve({ 'ws_mocks/room/message.mock': text }, SOCKETS)).port;

  test('each key reaches its own clients', async () => {
    const port = await replying('{"self": "me", "emit": "others", "broadcast": "all"}');
    const [sender, other] = [await connect(port), await connect(port)];
    sender.send('a');
    expect([await sender.next(), await sender.next()]).toEqual(['me', 'all']);
    expect([await other.next(), await other.next()]).toEqual(['others', 'all']);
  });

  test('a reply is JSON, with the types that its file spells', async () => {
    const n = "{{capture using='jsonpath' selector='$.n'}}";
    const port = await replying(`{
      "self": {"text": "${n}", "n": ${n}, "say": "{{request.say}}",
        "list": [{{#each request.body.list}}{"is": {{this}} }{{#unless @last}},{{/unless}}{{/each}}]},
      "broadcast": "${n}"
    }`);
    const client = await connect(port);
    client.send({ n: 7, say: '"hi"', list: [1, 2] });
    const list = [{ is: 1 }, { is: 2 }];
    expect(await client.next()).toEqual({ text: '7', n: 7, say: '"hi"', list });
    expect(await client.next()).toBe('7');
  });

  test('a condition chooses the reply', async () => {
    const port = await replying(
      `{{#is request 'ping'}}{"self": "pong"}{{else}}{"self": {{request}} }{{/is}}`,
    );
    const client = await connect(port);
    client.send('ping');
    client.send({ a: 1 });
    expect([await client.next(), await client.next()]).toEqual(['pong', { a: 1 }]);
  });

  test('a random value that is assigned is the same in each message', async () => {
    const port = await replying(
      `{{assign name='id' value=(randomValue)}}{"self": ["{{id}}"], "broadcast": "{{id}}"}`,
    );
    const client = await connect(port);
    client.send('a');
    const [[first], second] = [await client.next(), await client.next()];
    expect([first.length, second]).toEqual([16, first]);
  });
});
