import { once } from 'node:events';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { call, postJson } from '../support/client.js';
import { upstream } from '../support/servers.js';
import { bucket, headers, route, rule, served, translated } from './mockoon-support.js';

describe('callbacks', () => {
  const calling = (uuid, more) => ({ body: '', callbacks: [{ uuid, latency: 0 }], ...more });

  test('become webhooks', async () => {
    const callback = { uuid: 'c', uri: 'http://localhost:1/x', method: 'put', body: 'hi' };
    const response = { callbacks: [{ uuid: 'c', latency: 50 }] };
    const { mocks } = await translated(route('a', response), {
      callbacks: [{ ...callback, headers: headers({ A: '1' }) }],
    });
    expect(mocks[0].webhooks).toEqual([
      { url: callback.uri, method: 'PUT', delay: '50ms', headers: { A: '1' }, raw: 'hi' },
    ]);
  });

  test.for([
    [{ body: "paid {{body 'id'}}" }, {}, 'paid 7'],
    [{ body: '{{method}}' }, { disableTemplating: true }, '{{method}}'],
    [{ bodyType: 'DATABUCKET', databucketID: 'id-B' }, {}, '[1]'],
    [{ bodyType: 'FILE', filePath: 'a.txt', sendFileAsBody: true }, {}, 'by POST'],
    [{ bodyType: 'FILE', filePath: 'a.txt' }, {}, 'filename="a.txt"'],
  ])('%j is sent for its own response alone', async ([content, more, expected]) => {
    const receiver = await upstream();
    const uri = `${receiver.url}/{{body 'id'}}`;
    const rules = [rule('body', 'id', 'equals', '7')];
    const { url } = await served(
      route('a', ['quiet', calling('c', { rules, ...more })]),
      { callbacks: [{ uuid: 'c', uri, method: 'post', ...content }], data: [bucket('B', [1])] },
      { 'a.txt': 'by {{method}}' },
    );
    await postJson(`${url}/a`, { id: 6 });
    await postJson(`${url}/a`, { id: 7 });
    await expect.poll(() => receiver.seen.map((one) => one.url)).toEqual(['/7']);
    expect(String(await receiver.seen[0].body)).toContain(expected);
  });

  test('a relative one stays under the prefix, and a chain of them ends', async () => {
    const { url, events } = await served(route('a', calling('c')), {
      endpointPrefix: 'v1',
      callbacks: [{ uuid: 'c', uri: '/a', method: 'get' }],
    });
    await call(`${url}/v1/a`, { headers: { 'X-Mockoon-Callback-Depth': '97' } });
    await expect.poll(() => events.webhooks.length).toBe(3);
    const depths = events.exchanges.map(({ request }) =>
      request.header('x-mockoon-callback-depth'),
    );
    expect(depths).toEqual(['97', '98', '99', '100']);
  });

  test('one that cannot be made costs only itself', async () => {
    const { mocks, warnings } = await translated(route('a', calling('none')));
    expect([mocks[0].response, mocks[0].webhooks]).toEqual([{}, undefined]);
    expect(warnings).toEqual([expect.stringContaining('The callback is not made')]);
  });
});

describe('WebSocket routes', () => {
  const socketRoute = (responses, more) => route('live', responses, { type: 'ws', ...more });

  async function connect(url, ...messages) {
    const socket = new WebSocket(`${url.replace('http', 'ws')}/live`);
    onTestFinished(() => socket.terminate());
    const got = [];
    socket.on('message', (data) => got.push(String(data)));
    await once(socket, 'open');
    for (const one of messages) socket.send(one);
    return (...expected) => expect.poll(() => got.slice(0, expected.length)).toEqual(expected);
  }

  test('reply by their rules, beside an HTTP route of the same path', async () => {
    const responses = [
      'what?',
      { body: 'pong', rules: [rule('body', '', 'equals', 'ping')] },
      { body: '', rules: [rule('body', '', 'equals', 'quiet')] },
      { body: "hi {{body 'name'}}", rules: [rule('body', 'type', 'equals', 'join')] },
    ];
    const { url } = await served([route('live', 'page', { uuid: 'http' }), socketRoute(responses)]);
    const gets = await connect(url, 'ping', 'quiet', '{"type":"join","name":"Ada"}', 'x');
    await gets('pong', 'hi Ada', 'what?');
    expect((await call(`${url}/live`)).text).toBe('page');
  });

  test('count the messages of each connection', async () => {
    const { url } = await served(socketRoute(['a', 'b'], { responseMode: 'SEQUENTIAL' }));
    await (await connect(url, '1', '2', '3'))('a', 'b', 'a');
    await (await connect(url, '1'))('a');
  });

  test('reply once to each message by chance', async () => {
    const { url } = await served(socketRoute(['a', 'b', 'c'], { responseMode: 'RANDOM' }));
    const gets = await connect(url, ...'0123456789');
    await gets(...Array(10).fill(expect.stringMatching(/^[abc]$/)));
  });

  test('stream', async () => {
    const second = { body: 'two', rules: [rule('request_number', '', 'equals', '2')] };
    const more = { streamingMode: 'UNICAST', streamingInterval: 1 };
    const { url } = await served(socketRoute(['tick', second], more));
    await (await connect(url))('tick', 'two', 'tick');
  });

  test('a broadcast is a stream for each client, with a warning', async () => {
    const more = { streamingMode: 'BROADCAST', streamingInterval: 500 };
    const { mocks, warnings } = await translated(socketRoute('tick', more));
    expect(mocks[0].response.websocket).toEqual({
      steps: [{ wait: '500ms' }, { send: [{ raw: 'tick' }] }],
      repeat: true,
    });
    expect(warnings).toEqual([expect.stringContaining('a stream of its own')]);
  });
});
