import * as zlib from 'node:zlib';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { call } from '../support/client.js';
import { jsonAnswer, serve, upstream } from '../support/servers.js';

async function patching(patch, handler, { settings, ...response } = {}) {
  const api = await upstream(handler);
  const mocks = [{ id: 'm', path: '/', response: { patch, ...response } }];
  return { api, ...(await serve({ to: api.url, mocks }, settings)) };
}

const NUMBERS = '"id":9007199254740993,"rate":0.1000000000000000055511,"price":1.0,"far":1e400';

test.for([
  [
    { a: { b: null, c: [2] }, d: 1 },
    '{"a":{"b":1,"c":[0,1],"e":2}}',
    '{"a":{"c":[2],"e":2},"d":1}',
  ],
  [{ plan: 'pro' }, `{${NUMBERS},"plan":"free"}`, `{${NUMBERS},"plan":"pro"}`],
  [[{ op: 'copy', from: '/0', path: '/-' }], `[{${NUMBERS}}]`, `[{${NUMBERS}},{${NUMBERS}}]`],
  [
    [
      { op: 'test', path: '/n', value: 1 },
      { op: 'add', path: '/list/1', value: null },
      { op: 'replace', path: '/a~1b', value: 9007199254740995n },
      { op: 'move', from: '/n', path: '/m' },
      { op: 'remove', path: '/list/0' },
    ],
    '{"n":1.0,"a/b":0,"list":[1,2]}',
    '{"a/b":9007199254740995,"list":[null,2],"m":1.0}',
  ],
  [[{ op: 'replace', path: '', value: [] }], '[1]', '[]'],
])('patch %# edits the real answer and keeps every other value', async ([patch, real, patched]) => {
  const { url } = await patching(patch, jsonAnswer(real));
  for (const answer of [await call(url), await call(url)]) {
    expect([answer.text, answer.servedBy, answer.mock]).toEqual([patched, 'patched', 'm']);
  }
});

test.for([
  ['gzip', gzipSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['br', brotliCompressSync],
])('it works on %s, and the headers fit the bytes sent', async ([coding, pack]) => {
  const { url, api } = await patching(
    { b: 'é' },
    jsonAnswer(pack('{"a":1}'), { 'Content-Encoding': coding }),
  );
  const { text, headers } = await call(url, {
    headers: { 'Accept-Encoding': 'gzip, deflate, br, zstd, dcb' },
  });
  expect([text, headers['content-length'], headers['content-encoding']]).toEqual([
    '{"a":1,"b":"é"}',
    '16',
    undefined,
  ]);
  expect(api.seen[0].headers['accept-encoding']).toBe(
    `gzip, deflate, br${'zstdCompress' in zlib ? ', zstd' : ''}`,
  );
});

test('no cache can hide it', async () => {
  const validators = {
    ETag: '"1"',
    'Last-Modified': new Date(0).toUTCString(),
    'Cache-Control': 'max-age=99',
  };
  const { url } = await patching({ b: 2 }, (request, response) =>
    request.headers['if-none-match']
      ? response.writeHead(304).end()
      : jsonAnswer('{}', validators)(request, response),
  );
  const { status, headers } = await call(url, { headers: { 'If-None-Match': '"1"' } });
  expect([status, headers.etag, headers['last-modified'], headers['cache-control']]).toEqual([
    200,
    undefined,
    undefined,
    'no-store',
  ]);
});

test('it takes a code and headers too, and HEAD has no body', async () => {
  const { url } = await patching({ b: 2 }, jsonAnswer('{}'), { code: 202, headers: { A: 1 } });
  for (const [method, text] of [
    ['GET', '{"b":2}'],
    ['HEAD', ''],
  ]) {
    const answer = await call(url, { method });
    expect([answer.status, answer.headers.a, answer.text]).toEqual([202, '1', text]);
  }
});

const large = `{"a":"${'x'.repeat(300_000)}"}`;

test.for(
  [
    [500, {}, '{"error":1}', 'has the status 500'],
    [204, { 'Content-Encoding': 'gzip' }, '', 'has the status 204'],
    [304, {}, '', 'has the status 304'],
    [200, { 'Content-Type': 'text/html' }, '<p>', 'is not JSON but text/html'],
    [200, {}, '{"broken', 'is not valid JSON'],
    [200, {}, '', 'is empty'],
    [200, { 'Content-Encoding': 'snappy' }, '??', 'has the unknown encoding "snappy"'],
    [200, { 'Content-Encoding': 'gzip' }, '??', 'is not valid gzip'],
    [200, {}, '[1]', 'is a list, which a merge patch would replace. Write a JSON Patch'],
    [200, {}, large, 'is over 100 KB. Raise "limits.patched-body"'],
  ].map(([code, headers, body, why]) => ({ code, headers, body, why })),
)('an answer that $why passes unchanged, with a warning', async ({ code, headers, body, why }) => {
  const { url, notes } = await patching(
    { b: 2 },
    (_request, response) =>
      response.writeHead(code, { 'Content-Type': 'application/json', ...headers }).end(body),
    { settings: { limits: { 'patched-body': '100kb' } } },
  );
  const answer = await call(url);
  expect([answer.status, answer.servedBy, answer.text === body]).toEqual([code, 'upstream', true]);
  expect(answer.headers['content-encoding']).toBe(headers['Content-Encoding']);
  await expect.poll(notes).toEqual([`not patched: the real answer ${why}`]);
});

test('a failed "test" leaves the answer alone, and any other failed operation is a 500', async () => {
  const remove = { op: 'remove', path: '/b' };
  const guarded = await patching(
    [{ op: 'test', path: '/a', value: 2 }, remove],
    jsonAnswer('{"a": 1}'),
  );
  expect((await call(guarded.url)).text).toBe('{"a": 1}');
  const failed = await call((await patching([remove], jsonAnswer('{"a": 1}'))).url);
  expect([failed.status, failed.json().message]).toEqual([
    500,
    expect.stringContaining('(remove) finds no /b'),
  ]);
});

test('an upstream that breaks off is a 502', async () => {
  const { url } = await patching({ b: 2 }, (_request, response) => {
    response
      .writeHead(200, { 'Content-Type': 'application/json' })
      .write('{"a', () => response.destroy());
  });
  expect((await call(url)).status).toBe(502);
});
