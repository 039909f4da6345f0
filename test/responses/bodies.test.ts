import { randomBytes } from 'node:crypto';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { call, connectHttp2 } from '../support/client.js';
import { folderWith, serve, serveMocks, upstream } from '../support/servers.js';

const serveOne = async (response) => (await serveMocks({ path: '/', response })).url;

test.for([
  [{}, '', undefined],
  [{ raw: 'plain {{text}}' }, 'plain {{text}}', 'text/plain'],
  [{ raw: ' {"a": 1.0}' }, ' {"a": 1.0}', 'application/json'],
  [{ raw: '{broken' }, '{broken', 'text/plain'],
  [{ raw: '<!DOCTYPE html>é' }, '<!DOCTYPE html>é', 'text/html'],
  [{ raw: '<order/>' }, '<order/>', 'application/xml'],
  [
    { raw: 'a,b', headers: { 'content-type': 'text/csv', 'Content-Length': 99 } },
    'a,b',
    'text/csv',
  ],
  [{ json: { a: [1, null, 'é'] } }, '{"a":[1,null,"é"]}', 'application/json'],
  [{ json: null }, 'null', 'application/json'],
  [{ json: 'text' }, '"text"', 'application/json'],
  [{ code: 204, json: { a: 1 } }, '', undefined],
])('%j sends %j as %s', async ([response, text, type]) => {
  const answer = await call(await serveOne(response));
  expect([answer.text, answer.headers['content-type']?.split(';')[0]]).toEqual([text, type]);
  expect([answer.status, answer.servedBy, answer.mock]).toEqual([
    response.code ?? 200,
    'mock',
    'root',
  ]);
});

test('a header may hold any text', async () => {
  const answer = await call(await serveOne({ raw: 'x', headers: { 'X-Mood': 'fine 🙂' } }));
  expect(Buffer.from(answer.headers['x-mood'], 'latin1').toString()).toBe('fine 🙂');
});

test('a delayed answer comes after a later, prompt one', async () => {
  const { url } = await serveMocks(
    { path: '/slow', response: { delay: '300ms..400ms' } },
    { path: '/fast', response: {} },
  );
  const order = [];
  await Promise.all(
    ['slow', 'fast'].map(async (path) => order.push((await call(`${url}/${path}`)).mock)),
  );
  expect(order).toEqual(['fast', 'slow']);
});

describe('fake', () => {
  const fake = {
    type: 'array',
    count: 3,
    item: { type: 'object', properties: { id: { type: 'uuid' } } },
  };

  test('is new on each request', async () => {
    const url = await serveOne({ fake });
    const [first, second] = [await call(url), await call(url)];
    expect(first.json()).toHaveLength(3);
    expect(first.text).not.toBe(second.text);
  });

  test('with a seed is the same across requests and restarts', async () => {
    const [url, restarted] = [await serveOne({ fake, seed: 5 }), await serveOne({ fake, seed: 5 })];
    const texts = [await call(url), await call(url), await call(restarted)].map(({ text }) => text);
    expect(new Set(texts).size).toBe(1);
  });
});

describe('file', () => {
  const bytes = randomBytes(300_000);
  const picture = () => serveOne({ file: join(folderWith({ 'a.png': bytes }), 'a.png') });

  test('is sent byte for byte, typed by its extension', async () => {
    const answer = await call(await picture());
    expect(answer.bytes.equals(bytes)).toBe(true);
    expect(answer.headers).toMatchObject({
      'content-type': 'image/png',
      'content-length': '300000',
    });
  });

  test.for([
    ['bytes=10-19', 206, 'bytes 10-19/300000', bytes.subarray(10, 20)],
    ['bytes=100000-', 206, 'bytes 100000-299999/300000', bytes.subarray(100_000)],
    ['bytes=-5', 206, 'bytes 299995-299999/300000', bytes.subarray(-5)],
    ['bytes=300000-', 416, 'bytes */300000', Buffer.alloc(0)],
    ['bytes=0-1,5-6', 200, undefined, bytes],
  ])('answers the range %s with %i', async ([Range, status, span, part]) => {
    const answer = await call(await picture(), { headers: { Range } });
    expect([answer.status, answer.headers['content-range']]).toEqual([status, span]);
    expect(answer.bytes.equals(part)).toBe(true);
  });

  test('is 304 until it changes, and a clear 500 once it is gone', async () => {
    const api = await upstream();
    const file = join(folderWith({ 'a.json': '[1]' }), 'a.json');
    const { url } = await serve({
      to: api.url,
      mocks: [{ id: 'list', path: '/', response: { file } }],
    });
    const { etag, 'last-modified': date } = (await call(url)).headers;
    const again = () => call(url, { headers: { 'If-None-Match': etag } });
    expect((await again()).status).toBe(304);
    expect((await call(url, { headers: { 'If-Modified-Since': date } })).status).toBe(304);

    writeFileSync(file, '[1, 2]');
    expect((await again()).text).toBe('[1, 2]');
    expect((await call(url, { headers: { Range: 'bytes=0-1', 'If-Range': etag } })).status).toBe(
      200,
    );

    rmSync(file);
    const gone = await again();
    expect([gone.status, gone.servedBy, gone.mock]).toEqual([500, 'error', 'list']);
    expect(gone.json().message).toMatch(
      /^The mock list failed: cannot read .*a.json: it does not exist/,
    );
    expect(api.seen).toEqual([]);
  });
});

test.for([1, 16_384, 16_385])(
  '%i bytes of any value arrive whole, in both versions of HTTP',
  async (size) => {
    const bytes = Buffer.from(Array.from({ length: size }, (_, at) => 255 - (at % 256)));
    const text = 'é'.repeat(Math.ceil(size / 2));
    const real = await upstream((_request, response) => response.end(bytes));
    const mocks = [
      { path: '/raw', response: { raw: text } },
      { path: '/template', response: { template: `${text}{{method}}` } },
    ];
    const { url } = await serve({ from: 'https://localhost:0', to: real.url, mocks });
    for (const ask of [(path) => call(url + path), connectHttp2(url).call]) {
      expect((await ask('/real')).bytes).toEqual(bytes);
      expect((await ask('/raw')).text).toBe(text);
      expect((await ask('/template')).text).toBe(`${text}GET`);
    }
  },
);
