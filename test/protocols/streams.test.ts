import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { detailOf } from '../../src/journal/views.js';
import { counterOf } from '../../src/state/operations.js';
import { frontEnd } from '../support/browser.js';
import { call, closed, connectHttp2, finish, open, postJson } from '../support/client.js';
import { errorOfMock, errorsIn } from '../support/config.js';
import { folderWith, run, serve, serveMocks } from '../support/servers.js';

const serveSse = (sse, more = {}) => serveMocks({ path: '/', response: { sse, ...more } });
const after = (url, id) => call(url, { headers: { 'Last-Event-ID': id } });
const lastExchange = ({ app }) => detailOf(app.controls.scopes.get('').journal.entries.at(-1));
const counter = ({ app }, name) =>
  app.controls.transact({ name: '' }, (state) => counterOf(state, name));

describe('server-sent events', () => {
  test('have their type, id, retry and comment, and one data field to a line', async () => {
    const { url } = await serveSse({
      retry: '2s',
      events: [
        { event: 'update', id: 7, json: { n: '{{index}}' } },
        'two\nlines',
        { comment: 'note' },
        { event: 'done' },
      ],
    });
    const answer = await call(url);
    expect(answer.headers).toMatchObject({
      'content-type': 'text/event-stream',
      'cache-control': 'no-cache',
      'x-mockover-served-by': 'mock',
    });
    expect(answer.text.split('\n\n')).toEqual([
      'retry: 2000',
      'id: 7\nevent: update\ndata: {"n":0}',
      'data: two\ndata: lines',
      ': note',
      'event: done\ndata: ',
      '',
    ]);
  });

  test('cannot be given fields of its own by a request', async () => {
    const { url } = await serveSse([
      { id: '{{query.q}}', event: '{{query.q}}', template: '{{query.q}}' },
    ]);
    expect((await call(`${url}/?q=a%0D%0A%0Aretry:1`)).text).toBe(
      'id: a retry:1\nevent: a retry:1\ndata: a\ndata: \ndata: retry:1\n\n',
    );
  });

  test('see the body of the request, the state and their own conditions', async () => {
    const { url } = await serveSse({
      repeat: 2,
      events: [
        { state: { increment: 'sent' }, template: "{{body 'word'}} {{counter 'sent'}}" },
        { when: 'index > 1 && body.word == "hi"', script: 'res.body = "at " + req.context.index' },
      ],
    });
    expect((await postJson(url, { word: 'hi' })).text).toBe(
      'data: hi 1\n\ndata: hi 2\n\ndata: at 3\n\n',
    );
  });

  test('wait for the interval, unless an event has its own delay', async () => {
    const { url } = await serveSse({
      'initial-delay': 40,
      interval: '10m',
      events: ['a', { raw: 'b', delay: 40 }, 'never'],
      timeout: 400,
    });
    const start = performance.now();
    const response = await open(url);
    await once(response, 'readable');
    expect(performance.now() - start).toBeGreaterThan(35);
    expect((await finish(response)).text).toBe('data: a\n\ndata: b\n\n');
  });

  test('stop at "max-events", and go on after the last id', async () => {
    const events = ['a', 'b'];
    const { url } = await serveSse({
      events,
      repeat: true,
      interval: 0,
      'max-events': 3,
      resume: true,
    });
    expect((await call(url)).text).toBe('id: 1\ndata: a\n\nid: 2\ndata: b\n\nid: 3\ndata: a\n\n');
    expect((await after(url, '3')).text).toMatch(/^id: 4\ndata: b\n\nid: 5/);
  });

  test('resume at written and at rendered ids, and answer 204 after the last', async () => {
    const events = [
      { id: 'first', raw: 'a' },
      { id: 'é{{index}}', raw: 'b' },
      { id: 'last', raw: 'c' },
    ];
    const { url } = await serveSse(events);
    expect((await after(url, 'first')).text).toBe('id: é1\ndata: b\n\nid: last\ndata: c\n\n');
    expect((await after(url, Buffer.from('é1').toString('latin1'))).text).toBe(
      'id: last\ndata: c\n\n',
    );
    expect((await after(url, 'unknown')).text).toMatch(/^id: first/);
    expect((await after(url, 'last')).status).toBe(204);
    const ignoring = await serveSse({ events, resume: false });
    expect((await after(ignoring.url, 'last')).text).toMatch(/^id: first/);
  });

  test('forget the ids beyond the buffer', async () => {
    const { url } = await serveSse({
      events: [{ id: 'n{{index}}', raw: 'a' }],
      repeat: 5,
      resume: { buffer: 2 },
    });
    await call(url);
    expect((await after(url, 'n3')).text).toBe('id: n4\ndata: a\n\n');
    expect((await after(url, 'n1')).text).toMatch(/^id: n0/);
  });

  test('keep a silent stream alive, also over HTTP/2', async () => {
    const sse = { events: ['a'], 'keep-open': true, 'keep-alive': 10 };
    const { url } = await serve({
      from: 'https://localhost:0',
      mocks: [{ path: '/', response: { sse } }],
    });
    let text = '';
    connectHttp2(url)
      .begin('/')
      .on('data', (data) => {
        text += data;
      });
    await expect.poll(() => text).toMatch(/^data: a\n\n(: keep-alive\n\n){2}/);
  });

  test("reach Chromium's EventSource, which reconnects and misses none", async (context) => {
    const events = [{ event: 'tick', json: { n: '{{index}}' } }];
    const { url } = await serveSse({ events, repeat: 5, 'max-events': 2, retry: 10, resume: true });
    const page = await frontEnd(context);
    const seen = await page.evaluate(
      (from) =>
        new Promise((resolve) => {
          const [source, all] = [new EventSource(from), []];
          source.addEventListener('tick', ({ lastEventId, data }) =>
            all.push(`${lastEventId} ${data}`),
          );
          source.onerror = () => source.readyState === EventSource.CLOSED && resolve(all);
        }),
      url,
    );
    expect(seen).toEqual([0, 1, 2, 3, 4].map((n) => `${n + 1} {"n":${n}}`));
  });

  test('are in the journal, and stop when the client leaves', async () => {
    const events = [{ event: 'tick', raw: 'a', state: { increment: 'sent' } }];
    const server = await serveSse({ events, repeat: true, interval: 1 });
    const response = await open(server.url);
    await expect.poll(() => lastExchange(server).messageCount).toBeGreaterThan(2);
    expect(lastExchange(server)).toMatchObject({ isOpen: true, status: 200 });
    expect(lastExchange(server).messages[0]).toMatchObject({
      direction: 'out',
      label: 'tick',
      text: 'a',
    });
    response.destroy();
    await expect.poll(() => lastExchange(server).isOpen).toBe(false);
    const sent = await counter(server, 'sent');
    expect(sent).toBeGreaterThan(2);
    for (let turn = 0; turn < 20; turn++) await call(server.url, { method: 'HEAD' });
    expect(await counter(server, 'sent')).toBe(sent);
  });

  test('go no faster than the client reads, and leave room for other requests', async () => {
    const sse = { events: [{ raw: 'x'.repeat(100_000) }], repeat: true, interval: 0 };
    const server = await serveMocks(
      { path: '/', response: { sse } },
      { path: '/other', response: {} },
    );
    await open(server.url);
    const [entry] = server.app.controls.scopes.get('').journal.entries;
    for (let turn = 0; turn < 100; turn++) await call(`${server.url}/other`);
    expect(entry.messages.count).toBeLessThan(500);
    expect(entry.messages.kept.length).toBeLessThan(7);
  });

  test('break off with a note when an event fails', async () => {
    const server = await serveSse(['a', { script: 'throw new Error("boom")' }]);
    await expect(call(server.url)).rejects.toThrow('aborted');
    expect(server.events.hints.join()).toMatch(/The mock root failed: .*boom/);
  });

  test('have their mistakes located in both forms', async () => {
    const text =
      '- path: /\n  response:\n    sse:\n      - "{{nope}}"\n- path: /b\n  response:\n    sse:\n      events:\n        - {data: x}\n';
    expect((await errorsIn(text)).toSorted()).toEqual([
      expect.stringMatching(/^mockover.yaml:4:10 unknown helper "nope"/),
      expect.stringMatching(
        /^mockover.yaml:9:12 unknown key "data" in an event. The content goes in "json"/,
      ),
    ]);
  });
});

describe('a chunked body', () => {
  async function chunksOf(chunked, headers) {
    const { url } = await serveMocks({ path: '/', response: { chunked, headers } });
    const response = await open(url);
    const chunks = [];
    await once(
      response.on('data', (chunk) => chunks.push(chunk.toString('latin1'))),
      'end',
    );
    expect(response.headers['transfer-encoding']).toBe('chunked');
    return [response.headers['content-type'].split(';')[0], ...chunks];
  }

  test('is cut to its size, with the interval between', async () => {
    const start = performance.now();
    expect(await chunksOf({ json: { a: '{{method}}' }, size: 4, interval: 30 })).toEqual([
      'application/json',
      '{"a"',
      ':"GE',
      'T"}',
    ]);
    expect(performance.now() - start).toBeGreaterThan(55);
  });

  test('can be a large file, byte for byte', async () => {
    const bytes = Buffer.from(Array.from({ length: 300_001 }, (_, at) => at % 251));
    const file = join(folderWith({ 'a.png': bytes }), 'a.png');
    const [type, ...chunks] = await chunksOf({ file, size: '10kb' });
    expect([type, chunks.join('')]).toEqual(['image/png', bytes.toString('latin1')]);
    expect(Math.max(...chunks.map(({ length }) => length))).toBe(10_240);
  });

  test('sends NDJSON by the line, from a list or a file', async () => {
    expect(await chunksOf({ ndjson: [{ n: '{{index}}' }, null], repeat: 2 })).toEqual([
      'application/x-ndjson',
      '{"n":0}\n',
      'null\n',
      '{"n":2}\n',
      'null\n',
    ]);
    const file = join(folderWith({ 'a.jsonl': '1\r\n22\n3' }), 'a.jsonl');
    expect(await chunksOf({ file })).toEqual(['application/x-ndjson', '1\r\n', '22\n', '3']);
  });

  test('can be written out, and repeated', async () => {
    const html = { 'Content-Type': 'text/html' };
    expect(await chunksOf({ chunks: ['<p>', { raw: 'a', delay: 5 }] }, html)).toEqual([
      'text/html',
      '<p>',
      'a',
    ]);
    expect(await chunksOf({ raw: 'abc', size: 2, repeat: 2 })).toEqual([
      'text/plain',
      'ab',
      'c',
      'ab',
      'c',
    ]);
  });

  test('answers 500 if its file is gone, and refuses two contents or an empty chunk', async () => {
    const { url } = await serveMocks({ path: '/', response: { chunked: { file: 'gone.txt' } } });
    expect((await call(url)).json().message).toMatch(/cannot read gone.txt/);
    const errorOf = (chunked) => errorOfMock({ path: '/', response: { chunked } });
    expect(await errorOf({ raw: 'a', ndjson: [] })).toMatch(/both "raw" and "ndjson"/);
    expect(await errorOf({ raw: 'a', size: 0 })).toMatch(/"size" must be/);
  });
});

test('a reload ends an event stream cleanly, and breaks off a chunked body', async () => {
  const mocks = [
    { path: '/sse', response: { sse: { 'keep-open': true } } },
    { path: '/chunked', response: { chunked: { raw: 'ab', size: 1, interval: '1h' } } },
  ];
  const file = join(folderWith(), 'mockover.json');
  writeFileSync(file, JSON.stringify({ mappings: [{ from: 0, mocks }] }));
  const { app, url } = await run(file);
  const streams = [await open(`${url}/sse`), await open(`${url}/chunked`)];
  await app.reload();
  await Promise.all(streams.map((one) => closed(one.resume())));
  expect(streams.map(({ complete }) => complete)).toEqual([true, false]);
});
