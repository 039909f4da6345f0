import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { followEvents } from '../../src/admin/events.js';
import { begin, connectHttp2, open } from '../support/client.js';
import { jsonAnswer, upstream } from '../support/servers.js';
import { steered } from './support.js';

const USERS = { id: 'get-users', path: '/api/users', response: { json: [] } };

describe('verification', () => {
  test('counts calls, and shows what each held, though the mock read none of it', async () => {
    const { admin, ask } = await steered({ mocks: [USERS] });
    await ask('/api/users?page=2&tag=a&tag=b', {
      headers: { authorization: 'Bearer t', 'x-API-key': 'k' },
    });
    await ask('/api/users', {
      method: 'POST',
      body: gzipSync('{"name":"Zoë"}'),
      headers: { 'Content-Encoding': 'gzip' },
    });
    expect((await admin('GET', '/mocks/get-users/verify')).json()).toMatchObject({
      mockId: 'get-users',
      callCount: 2,
    });
    expect((await admin('GET', '/mocks/get-users/invocations')).json()).toMatchObject({
      count: 2,
      invocations: [
        {
          method: 'GET',
          path: '/api/users',
          query: { page: '2', tag: ['a', 'b'] },
          headers: { Authorization: 'Bearer t', 'X-Api-Key': 'k' },
          body: '',
        },
        { method: 'POST', body: '{"name":"Zoë"}' },
      ],
    });
  });

  test('answers 200 or 409, with the requests that came close', async () => {
    const { admin, ask } = await steered({
      mocks: [{ ...USERS, body: { fields: { role: 'admin' } } }],
    });
    const verify = (wanted) => admin('POST', '/mocks/get-users/verify', wanted);
    await ask('/api/users', { method: 'POST', body: '{"role": "guest"}' });
    await ask('/far/away/from/it');
    const failed = await verify({ atLeast: 1 });
    expect([failed.status, failed.json()]).toEqual([
      409,
      {
        success: false,
        message: 'Mock called 0 times, expected at least 1',
        callCount: 0,
        nearMisses: [
          'POST /api/users: the mock wants body field role=admin, and the request has "guest"',
        ],
      },
    ]);
    await ask('/api/users', { method: 'POST', body: '{"role": "admin"}' });
    const answers = await Promise.all(
      [{}, { exactly: 1 }, { atLeast: 1, atMost: 3 }, { atMost: 0 }, { never: true }].map(verify),
    );
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 409, 409]);
  });

  test('counts stay exact when the journal forgets, and start again on request', async () => {
    const { admin, ask } = await steered({ mocks: [USERS] }, { limits: { 'journal-entries': 3 } });
    const invocations = async () => {
      const { count, invocations } = (await admin('GET', '/mocks/get-users/invocations')).json();
      return [count, invocations.map(({ query }) => query.n).join('')];
    };
    for (let n = 0; n < 7; n++) await ask(`/api/users?n=${n}`);
    expect(await invocations()).toEqual([7, '456']);
    await admin('DELETE', '/mocks/get-users/invocations');
    await ask('/api/users?n=8');
    expect(await invocations()).toEqual([1, '8']);
    await admin('DELETE', '/requests');
    expect(await invocations()).toEqual([1, '']);
    await admin('DELETE', '/verify');
    expect(await invocations()).toEqual([0, '']);
  });
});

describe('the journal', () => {
  test('has both bodies of a forwarded exchange, unpacked, and the mocks that came close', async () => {
    const real = await upstream(
      jsonAnswer(gzipSync('{"id":1}'), { 'Content-Encoding': 'gzip', 'Set-Cookie': 's=1' }),
    );
    const { admin, ask } = await steered({ to: real.url, mocks: [{ ...USERS, method: 'GET' }] });
    await ask('/api/users', { method: 'PUT', body: Buffer.from([0, 255]) });
    await ask('/api/users');
    const [exchange, other] = (await admin('GET', '/requests?servedBy=upstream')).json();
    expect([exchange, other]).toMatchObject([
      {
        method: 'PUT',
        status: 200,
        mock: null,
        isOpen: false,
        type: 'application/json',
        request: { body: { size: 2, base64: 'AP8=' } },
        response: { body: { text: '{"id":1}', isTruncated: false } },
        nearMisses: [{ id: 'get-users', reason: 'wants GET, not PUT' }],
      },
      undefined,
    ]);
    expect(exchange.response.headers).toContainEqual({
      name: 'Set-Cookie',
      value: 's=1',
      isSecret: true,
    });
    expect((await admin('GET', `/requests/${exchange.id}`)).json()).toEqual(exchange);
  });

  test("has a script's output and a webhook's outcome", async () => {
    const webhooks = [{ url: (await upstream()).url }];
    const { admin, ask } = await steered({
      mocks: [{ path: '/', response: { script: 'console.log("hi", 1)' }, webhooks }],
    });
    await ask('/');
    await expect
      .poll(async () => (await admin('GET', '/requests')).json())
      .toMatchObject([{ console: ['hi 1'], webhooks: [{ status: 200 }] }]);
  });

  test('keeps the start of a large body, and is bounded in bytes', async () => {
    const mocks = [{ path: '/', response: { raw: 'é'.repeat(50_000) } }];
    const { admin, ask } = await steered(
      { mocks },
      { limits: { 'journal-body': 10_001, 'journal-size': '40kb' } },
    );
    for (let n = 0; n < 9; n++) expect((await ask(`/?n=${n}`)).text).toHaveLength(50_000);
    const kept = (await admin('GET', '/requests')).json();
    expect(kept.map(({ url }) => url)).toEqual(['/?n=6', '/?n=7', '/?n=8']);
    expect(kept[0].response.body).toEqual({
      size: 100_000,
      isTruncated: true,
      text: 'é'.repeat(5000),
    });
  });

  test('shows a stream while it is open', async () => {
    const real = await upstream((_, response) =>
      response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write('data: 1\n\n'),
    );
    const { admin, url } = await steered({ to: real.url });
    const stream = await open(url);
    await once(stream, 'data');
    const shown = async () => (await admin('GET', '/requests')).json();
    expect(await shown()).toMatchObject([
      { isOpen: true, status: 200, response: { body: { text: 'data: 1\n\n' } } },
    ]);
    stream.destroy();
    await expect.poll(shown).toMatchObject([{ isOpen: false }]);
  });

  test('gets a body that comes after its answer, and one sent over HTTP/2', async () => {
    const { admin, urls } = await steered({ from: '//localhost:0', mocks: [USERS] });
    const late = begin(`${urls[0]}/api/users`, {
      method: 'POST',
      headers: { Connection: 'keep-alive' },
    });
    late.write('one ');
    await once(late, 'response');
    late.end('two');
    await connectHttp2(urls[1]).call('/api/users', { ':method': 'POST' }, 'three');
    const bodies = async () =>
      (await admin('GET', '/mocks/get-users/invocations'))
        .json()
        .invocations.map(({ body }) => body);
    await expect.poll(bodies).toEqual(['one two', 'three']);
  });

  test('is HAR, without credentials unless they are asked for', async () => {
    const { admin, ask, url } = await steered({ mocks: [USERS] });
    await ask('/api/users?a=1', { method: 'POST', body: 'hi', headers: { Cookie: 'sid=secret' } });
    const har = await admin('GET', '/requests.har');
    expect(har.text).not.toContain('secret');
    expect(har.json().log).toMatchObject({
      version: '1.2',
      entries: [
        {
          request: {
            url: `${url}/api/users?a=1`,
            postData: { text: 'hi' },
            queryString: [{ name: 'a', value: '1' }],
          },
          response: { content: { size: 2, text: '[]' } },
        },
      ],
    });
    expect(
      (await admin('GET', '/requests.har?secrets=true')).json().log.entries[0].request.cookies,
    ).toEqual([{ name: 'sid', value: 'secret' }]);
  });
});

test.for([
  ['/users/7?tab={{a}}', 'application/json', '{"id":9007199254740993,"bio":"{{name}}"}'],
  ['/a%20b/:c/{d}*', 'application/json', '{"price": 1.0}'],
  ['/logo.png', 'image/png', Buffer.from([137, 80, 0, 255])],
])('the mock made from %s gives the same answer', async ([path, type, body]) => {
  const { admin, ask } = await steered({
    to: (await upstream(jsonAnswer(body, { 'Content-Type': type, 'X-Total': '1.10' }))).url,
  });
  await ask(path);
  const [{ id }] = (await admin('GET', '/requests')).json();
  const draft = await admin('GET', `/requests/${id}/mock`, undefined, {
    Accept: 'application/yaml',
  });
  await admin('POST', '/mocks', draft.text, { 'Content-Type': 'application/yaml' });
  const again = await ask(path);
  expect([
    again.servedBy,
    again.bytes,
    again.headers['content-type'].split(';')[0],
    again.headers['x-total'],
  ]).toEqual(['mock', Buffer.from(body), type, '1.10']);
});

describe('/events', () => {
  test('tells what there was, and then what happens', async () => {
    const { admin, ask, app } = await steered({ mocks: [USERS] });
    await ask('/before');
    let text = '';
    (await open(`${app.adminUrl}/events`)).on('data', (data) => {
      text += data;
    });
    const count = (name) => text.split(`event: ${name}\n`).length - 1;
    await expect.poll(() => text).toContain('"url":"/before"');
    await ask('/api/users');
    await expect.poll(() => text).toContain('"mock":"get-users"');
    await admin('POST', '/reset');
    await expect.poll(() => [count('change'), count('evict')]).toEqual([2, 2]);
  });

  test('queues nothing for a reader that has stalled', async () => {
    const { ask, app } = await steered();
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => vi.useRealTimers());
    const reader = new PassThrough({ highWaterMark: 1 });
    followEvents(reader, app.controls, '');
    const queued = reader.writableLength;
    for (const path of ['/a', '/b']) {
      await ask(path);
      vi.advanceTimersByTime(1000);
    }
    expect(reader.writableLength).toBe(queued);
    let text = '';
    const drained = once(reader, 'drain');
    reader.on('data', (data) => {
      text += data;
    });
    await drained;
    vi.advanceTimersByTime(100);
    await expect.poll(() => text).toMatch(/"\/a".*"\/b"/s);
    reader.destroy();
  });
});
