import { once } from 'node:events';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { call } from '../support/client.js';
import { BOTH_WAYS, fileOf } from './mockd-support.js';
import { translate } from './support.js';

const stream = (path, block) => ({ http: { matcher: { path }, ...block } });
const dataIn = ({ text }) => [...text.matchAll(/^data: ?(.*)$/gm)].map(([, data]) => data);

async function connect(url, protocols = []) {
  const client = Object.assign(new WebSocket(url.replace('http', 'ws'), protocols), { got: [] });
  onTestFinished(() => client.terminate());
  client.on('message', (data, isBinary) =>
    client.got.push(data.toString(isBinary ? 'hex' : 'utf8')),
  );
  await once(client, 'open');
  return client;
}

test('the timing of events is translated', async () => {
  const events = [{ data: 'a' }, { data: 'b', delay: 5 }];
  const written = [{ raw: 'a' }, { raw: 'b', delay: '5ms' }];
  const pairs = [
    [
      {
        timing: { fixedDelay: 250, initialDelay: 10 },
        lifecycle: { maxEvents: 1, timeout: 9000, keepaliveInterval: 2000 },
        resume: { enabled: true, bufferSize: 8 },
      },
      {
        interval: '250ms',
        'initial-delay': '10ms',
        'max-events': 1,
        timeout: '9000ms',
        'keep-alive': '2000ms',
        resume: { buffer: 8 },
      },
    ],
    [
      {
        timing: { randomDelay: { min: 1, max: 9 } },
        lifecycle: { timeout: 30, keepaliveInterval: 5 },
      },
      { interval: '1ms..9ms', timeout: '30s', 'keep-alive': '5s' },
    ],
    [{ timing: { perEventDelays: [7] } }, { events: [{ raw: 'a', delay: '7ms' }, written[1]] }],
  ];
  const { mocks, warnings } = await translate(
    fileOf(pairs.map(([sse], at) => stream(`/${at}`, { sse: { events, ...sse } }))),
  );
  expect([mocks.map(({ response }) => response.sse), warnings]).toEqual([
    pairs.map(([, sse]) => ({ events: written, ...sse })),
    [],
  ]);
});

test('the settings of a WebSocket are translated', async () => {
  const websocket = {
    path: '/ws',
    subprotocols: ['v1'],
    requireSubprotocol: true,
    idleTimeout: '1m30s',
    maxConnections: 2,
    heartbeat: { enabled: true, interval: '5s' },
    scenario: { loop: true, resetOnReconnect: false, steps: [{ type: 'wait', duration: '1s' }] },
  };
  const { mocks, warnings } = await translate(fileOf([{ websocket }]));
  expect([mocks[0].response.websocket, warnings]).toEqual([
    {
      subprotocols: ['v1'],
      'require-subprotocol': true,
      steps: [{ wait: '1s' }],
      repeat: true,
      resume: true,
      heartbeat: { interval: '5s' },
      'max-message-size': 65_536,
      'idle-timeout': '1m30s',
      'max-connections': 2,
    },
    [],
  ]);
});

describe.each(BOTH_WAYS)('%s', (_, serve) => {
  test('events are sent, and resumed', async () => {
    const sse = {
      events: [
        { type: 'tick', id: '1', data: { at: '{{request.path}}' } },
        { id: '2', data: 'two' },
      ],
      resume: { enabled: true },
      lifecycle: { termination: { finalEvent: { data: 'bye' } } },
    };
    const { url } = await serve(fileOf([stream('/e', { sse })]));
    const all = await call(`${url}/e`);
    expect([all.text.includes('event: tick'), dataIn(all)]).toEqual([
      true,
      ['{"at":"/e"}', 'two', 'bye'],
    ]);
    const rest = await call(`${url}/e`, { headers: { 'Last-Event-ID': '1' } });
    expect(dataIn(rest)).toEqual(['two', 'bye']);
  });

  test('generators and templates make events', async () => {
    const streams = [
      {
        generator: {
          type: 'sequence',
          count: 2,
          sequence: { start: 5, increment: 5, format: 'n%03d' },
        },
      },
      {
        generator: {
          type: 'random',
          count: 1,
          random: { schema: { n: '$random(2,2)', s: '$pick(a)' } },
        },
      },
      {
        generator: {
          type: 'template',
          count: 3,
          template: { events: [{ data: 'a' }, { data: 'b' }] },
        },
      },
      { template: 'notification-stream', templateParams: { messages: [{ payload: { a: 1 } }] } },
      { template: 'openai-chat', templateParams: { tokens: ['Hi'], delayPerToken: 1 } },
    ];
    const { url } = await serve(
      fileOf(
        streams.map((sse, at) => stream(`/${at}`, { sse: { ...sse, timing: { fixedDelay: 1 } } })),
      ),
    );
    const sent = await Promise.all(
      streams.map(async (_, at) => dataIn(await call(`${url}/${at}`))),
    );
    expect(sent).toEqual([
      ['n005', 'n010'],
      ['{"n":2,"s":"a"}'],
      ['a', 'b', 'a'],
      ['{"a":1}'],
      [expect.stringContaining('"content":"Hi"'), expect.stringContaining('"stop"'), '[DONE]'],
    ]);
  });

  test('a body comes in chunks', async () => {
    const { url } = await serve({
      ...fileOf([
        stream('/text', { chunked: { data: 'abcde', chunkSize: 2, chunkDelay: 1 } }),
        stream('/file', { chunked: { dataFile: 'big.txt' } }),
        stream('/lines', { chunked: { format: 'ndjson', ndjsonItems: [{ a: 1 }, { a: 2 }] } }),
      ]),
      'big.txt': 'from a file',
    });
    const answers = await Promise.all(['/text', '/file', '/lines'].map((path) => call(url + path)));
    expect(answers.map(({ text, headers }) => [headers['transfer-encoding'], text])).toEqual([
      ['chunked', 'abcde'],
      ['chunked', 'from a file'],
      ['chunked', '{"a":1}\n{"a":2}\n'],
    ]);
  });

  test('a WebSocket answers by its matchers', async () => {
    const rule = (match, value, type = 'text') => ({ match, response: { type, value } });
    const matchers = [
      rule({ type: 'exact', value: 'hi' }, 'hello'),
      rule({ type: 'prefix', value: 'a.' }, 'prefix'),
      rule({ type: 'contains', value: 'raw' }, 'AQI=', 'binary'),
      rule({ type: 'regex', value: '^\\d+$', messageType: 'text' }, 'digits'),
      rule({ type: 'json', path: '$.do', value: 'sit' }, { seat: '{{message.seat}}' }, 'json'),
      { match: { type: 'exact', value: 'hush' }, noResponse: true },
    ];
    const defaultResponse = { type: 'json', value: { heard: '{{message}}' } };
    const { url } = await serve(
      fileOf([{ websocket: { path: '/ws', subprotocols: ['v2'], matchers, defaultResponse } }], {
        websocketEndpoints: [{ path: '/echo', echoMode: true }],
      }),
    );
    const [client, echo] = [await connect(`${url}/ws`, ['v1', 'v2']), await connect(`${url}/echo`)];
    for (const text of ['hi', 'a.b', 'draw', '12', '{"do":"sit","seat":"4"}', 'hush', '{"a":1}'])
      client.send(text);
    echo.send('again');
    await expect
      .poll(() => [client.protocol, ...client.got, ...echo.got])
      .toEqual([
        'v2',
        'hello',
        'prefix',
        '0102',
        'digits',
        '{"seat":"4"}',
        '{"heard":"{\\"a\\":1}"}',
        'again',
      ]);
  });

  test('a WebSocket plays its scenario', async () => {
    const steps = [
      { type: 'send', message: { type: 'text', value: 'ready?' } },
      { type: 'waitFor', match: { type: 'exact', value: 'yes' }, timeout: '1m' },
      { type: 'send', message: { type: 'json', value: { go: true } } },
    ];
    const { url } = await serve(fileOf([{ websocket: { path: '/ws', scenario: { steps } } }]));
    const client = await connect(`${url}/ws`);
    client.send('yes');
    await expect.poll(() => client.got).toEqual(['ready?', '{"go":true}']);
  });
});
