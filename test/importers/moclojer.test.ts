import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { isMoclojer } from '../../src/importers/moclojer/recognise.js';
import { call, post, postJson } from '../support/client.js';
import { upstream } from '../support/servers.js';
import { serveForeign, serveImported, translate } from './support.js';

const fileOf = (...endpoints) => ({ 'moclojer.yml': endpoints.map((endpoint) => ({ endpoint })) });
const external = (path, body) => ({ path, response: { 'external-body': body } });

/** A zip with nothing compressed. */
function zipOf(files) {
  const [entries, index] = [[], []];
  for (const [name, text] of Object.entries(files)) {
    const facts = Buffer.alloc(26);
    facts.writeUInt32LE(crc32(text), 10);
    facts.writeUInt32LE(text.length, 14);
    facts.writeUInt32LE(text.length, 18);
    facts.writeUInt16LE(name.length, 22);
    const where = Buffer.alloc(14);
    where.writeUInt32LE(Buffer.concat(entries).length, 10);
    entries.push(Buffer.from('PK\x03\x04'), facts, Buffer.from(name + text));
    index.push(Buffer.from('PK\x01\x02\0\0'), facts, where, Buffer.from(name));
  }
  const end = Buffer.from('PK\x05\x06'.padEnd(22, '\0'));
  for (const at of [8, 10]) end.writeUInt16LE(Object.keys(files).length, at);
  end.writeUInt32LE(Buffer.concat(index).length, 12);
  end.writeUInt32LE(Buffer.concat(entries).length, 16);
  return Buffer.concat([...entries, ...index, end]);
}

function workbookOf(rows) {
  const cell = (value, at) =>
    typeof value === 'number'
      ? `<c r="${at}"><v>${value}</v></c>`
      : `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const lines = rows.map(
    (row, y) => `<row>${row.map((one, x) => cell(one, `${'AB'[x]}${y + 1}`)).join('')}</row>`,
  );
  const schemas = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  return zipOf({
    'xl/workbook.xml': `<workbook xmlns:r="${schemas}"><sheets><sheet name="stock" r:id="a"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="a" Type="${schemas}/worksheet" Target="worksheets/a.xml"/></Relationships>`,
    'xl/worksheets/a.xml': `<worksheet><sheetData>${lines.join('')}</sheetData></worksheet>`,
  });
}

test('only its own files are recognised', () => {
  expect(isMoclojer([{ endpoint: { path: '/a' } }])).toBe(true);
  expect(isMoclojer([{ websocket: { path: '/a', 'on-connect': {} } }])).toBe(true);
  for (const other of [null, [], [{ path: '/a', response: {} }], [{ websocket: { path: '/a' } }]])
    expect(isMoclojer(other)).toBe(false);
});

test('an endpoint becomes a mock', async () => {
  const { config, warnings } = await translate(
    fileOf({
      method: 'put',
      host: 'api.shop.test:8000',
      path: 'carts/:id|int/:on|bool/',
      tag: 'carts',
      query: { page: 'int', q: 'string' },
      body: '{"price": 1.0, "tags": ["a"]}',
      'rate-limit': { 'max-requests': 5, 'key-fn': 'remote-addr' },
      response: { status: '201', body: '{"ok": true}', store: 'inbox' },
      webhook: { url: 'http://localhost:1/a', 'sleep-time': 2, if: 'json-params.price > 5' },
    }),
  );
  expect(warnings).toEqual([]);
  const properties = {
    price: { type: 'number' },
    tags: { type: 'array', items: { type: 'string' } },
  };
  expect(config.mappings).toEqual([
    {
      from: 'http://localhost:8000',
      hosts: ['api.shop.test'],
      mocks: [
        {
          method: 'PUT',
          path: '/carts/{id:int}/{on:boolean}',
          headers: { Host: { regex: '(?i)^api\\.shop\\.test(:\\d+)?$' } },
          validate: {
            query: { required: ['page', 'q'], properties: { page: { type: 'integer' } } },
            body: { type: 'object', required: ['price', 'tags'], properties },
          },
          'rate-limit': { max: 5, window: '15m' },
          'store-uploads': './inbox',
          response: { code: 201, raw: '{"ok": true}' },
          webhooks: [{ url: 'http://localhost:1/a', when: 'body.price > 5', delay: '2s' }],
        },
      ],
    },
  ]);
});

describe.each([
  ['served', serveForeign],
  ['imported', serveImported],
])('%s', (_, serve) => {
  test('hosts, methods and typed paths choose the endpoint', async () => {
    const at = (host, body) => ({ host, path: '/who/:id|int', response: { body } });
    const { url, port } = await serve(
      fileOf(
        at('localhost', 'any'),
        at('a.localhost', 'a'),
        at('b.test', 'b'),
        at('b.test', 'late'),
      ),
    );
    const texts = await Promise.all([
      call(`http://a.localhost:${port}/who/1`),
      call(`${url}/who/1`, { headers: { Host: 'B.test' } }),
      call(`http://127.0.0.1:${port}/who/1`),
      call(`${url}/who/me`),
      post(`${url}/who/1`, ''),
    ]);
    expect(texts.map(({ text }) => text)).toEqual(['a', 'b', 'any', 'real', 'real']);
  });

  test('a declared query and body are checked', async () => {
    const { url } = await serve(
      fileOf({ method: 'POST', path: '/a', query: { n: 'int' }, body: { name: 'x', age: 'int' } }),
    );
    const good = { name: 'a', age: 3, more: 1 };
    const status = async (query, body) => (await postJson(`${url}/a${query}`, body)).status;
    expect(await status('?n=1', good)).toBe(200);
    expect(await status('?n=x', good)).toBe(400);
    expect(await status('', good)).toBe(400);
    expect(await status('?n=1', { name: 5, age: 3 })).toBe(400);
  });

  test('a rate limit holds only where it is written, and headers are no templates', async () => {
    const { url } = await serve(
      fileOf(
        { path: '/a', response: { 'rate-limit': { 'max-requests': 1, 'window-ms': 60000 } } },
        { path: '/b', response: { headers: { 'X-Form': '{{name}}' } } },
      ),
    );
    expect((await call(`${url}/a`)).status).toBe(200);
    expect((await call(`${url}/a`)).status).toBe(429);
    const { headers } = await call(`${url}/b`);
    expect([headers['x-form'], headers['x-ratelimit-limit']]).toEqual(['{{name}}', undefined]);
  });

  test('a webhook is sent when its condition holds', async () => {
    const hooks = await upstream();
    const hook = (name, condition) => ({
      url: `${hooks.url}/${name}`,
      if: condition,
      body: '{"shop": "{{path-params.shop-id}}"}',
    });
    const webhook = [
      hook('unequal', 'not path-params.shop-id = "tea"'),
      hook('unset', 'any query-params.off query-params.missing'),
      hook('equal', 'path-params.shop-id|upper = "TEA"'),
      hook('set', 'all query-params.n path-params.shop-id'),
    ];
    const { url, events } = await serve(fileOf({ path: '/:shop-id', webhook }));
    await call(`${url}/tea?off=false&n=0`);
    await expect.poll(() => events.webhooks.length).toBe(2);
    expect(hooks.seen.map((one) => one.url).sort()).toEqual(['/equal', '/set']);
    expect(String(await hooks.seen[0].body)).toBe('{"shop": "tea"}');
    expect(hooks.seen[0].headers['content-type']).toContain('application/json');
  });

  test('uploads are stored', async () => {
    const { url, folder } = await serve(
      fileOf({ method: 'POST', path: '/up', response: { store: 'inbox' } }),
    );
    const form =
      '--b\r\nContent-Disposition: form-data; name="f"; filename="a.txt"\r\n\r\nhi\r\n--b--';
    await post(`${url}/up`, form, { 'Content-Type': 'multipart/form-data; boundary=b' });
    expect(readFileSync(join(folder, 'inbox/a.txt'), 'utf8')).toBe('hi');
  });

  test('external bodies come from files, URLs and workbooks', async () => {
    const source = await upstream((request, response) => response.end(`"${request.url}"`));
    const yaml = external('/yaml', { provider: 'yaml', path: 'a.yml' });
    yaml.response.headers = { 'content-type': 'application/json' };
    const { url, folder } = await serve({
      ...fileOf(
        external('/plain', { provider: 'json', path: 'plain.txt' }),
        external('/hi/:name', { provider: 'json', path: 'hi.json' }),
        external('/items/:id', { provider: 'json', path: 'data/item-{{path-params.id}}.json' }),
        external('/far/:id', { provider: 'json', path: `${source.url}/x/{{path-params.id}}` }),
        external('/sheet', { provider: 'xlsx', path: 'shop.xlsx', 'sheet-name': 'stock' }),
        external('/sheets/:name', { provider: 'xlsx', path: '{{path-params.name}}.xlsx' }),
        yaml,
      ),
      'plain.txt': '[1]',
      'hi.json': Buffer.from('\ufeff{"hi": "{{path-params.name|upper}}"}', 'utf16le'),
      'data/item-1.json': '{"id": 1}',
      'data/item-2.json': '{"id": {{path-params.id}}}',
      'data/item-3.json': '{% if %}',
      'a.yml': 'a: [1]',
      'shop.xlsx': workbookOf([
        ['name', 'count'],
        ['tea{{query-params.x}}', 3],
      ]),
    });
    const json = async (path) => (await call(url + path)).json();
    expect((await call(`${url}/plain`)).headers['content-type']).toBe('application/json');
    writeFileSync(join(folder, 'plain.txt'), '[2]');
    expect(await json('/plain')).toEqual([2]);
    expect(await json('/hi/ada')).toEqual({ hi: 'ADA' });
    expect([await json('/items/1'), await json('/items/2')]).toEqual([{ id: 1 }, { id: 2 }]);
    expect((await call(`${url}/items/3`)).status).toBe(501);
    expect(source.seen).toEqual([]);
    expect(await json('/far/a%2Fb')).toBe('/x/a%2Fb');
    expect(await json('/sheet?x=s')).toEqual([{ name: 'teas', count: 3 }]);
    expect(await json('/sheets/shop')).toEqual([{ name: 'tea', count: 3 }]);
    expect((await call(`${url}/sheets/none`)).status).toBe(404);
    expect(await json('/yaml')).toEqual({ a: [1] });
  });

  test('every entry of a WebSocket that matches a message replies', async () => {
    const entries = [
      ['ping', 'pong'],
      ['(?i)PI.G', { echo: '{{message}}' }],
      ['{"say": "{{json-params.say}}"}', '{"said": "{{json-params.say}}", "all": {{message}}}'],
      ['join', 'hi {{json-params.user}}'],
    ];
    const websocket = {
      path: '/ws/:room',
      'on-connect': { response: 'in {{path-params.room}}' },
      'on-message': entries.map(([pattern, response]) => ({ pattern, response })),
    };
    const { port } = await serve({ 'moclojer.yml': [{ websocket }] });
    const client = new WebSocket(`ws://127.0.0.1:${port}/ws/tea`);
    onTestFinished(() => client.terminate());
    const got = [];
    await once(
      client.on('message', (data) => got.push(String(data))),
      'open',
    );
    for (const text of ['pings', 'ping', '{"say":"x"}', '{"do":"join","user":"ada"}'])
      client.send(text);
    await expect
      .poll(() => got)
      .toEqual([
        'in tea',
        'pong',
        '{"echo":"ping"}',
        '{"said": "x", "all": {"say":"x"}}',
        'hi ada',
      ]);
  });

  test('EDN is a run of maps', async () => {
    const edn = `\ufeff; shop (one\r
      {:endpoint {:method :post :path "/a/:id" :router-name :a
                  :response {:status 201; created\r
                             :body {:id "{{path-params.id}}" :big 9007199254740993 :set #{:x}
                                    #_ :no #_ [1] :at #inst "2024-01-31" :text "a\\"}"}}}}
      {:endpoint {:path "/b" :response {:body [nil 1.5]}}}`;
    const { url } = await serve({ 'moclojer.edn': edn });
    const { status, text } = await post(`${url}/a/1`, '');
    expect([status, text]).toEqual([
      201,
      '{"id":"1","big":9007199254740993,"set":["x"],"at":"2024-01-31","text":"a\\"}"}',
    ]);
    expect((await call(`${url}/b`)).json()).toEqual([null, 1.5]);
  });
});

test('plain WebSocket patterns become plain rules', async () => {
  const websocket = { path: '/ws', 'on-message': [{ pattern: 'ping', response: 'pong' }] };
  const { mocks } = await translate({ 'a.yml': [{ websocket }] });
  expect(mocks[0].response.websocket).toEqual({ 'on-message': [{ body: 'ping', reply: 'pong' }] });
});

test.each([
  ['{:endpoint\n  {:path "/a"', /a.edn:2:3 +this "\{" is never closed/],
  ['{:endpoint {:path "/a}}', /a.edn:1:19 +this text is never closed/],
  ['{:endpoint {:path ["/a"}}', /a.edn:1:24 +this "\}" should be "\]"/],
  ['{:endpoint {:path}}', /a.edn:1:12 +a key of this map has no value/],
  ['{:endpoint {:path "\\q"}}', /this is not EDN/],
])('the broken EDN %j is an error', async (edn, message) => {
  await expect(translate({ 'a.edn': edn })).rejects.toThrow(message);
});

test('what is not translated is reported at its place', async () => {
  const { warnings, mocks } = await translate({
    'a.edn': `[{:endpoint {:path "/a/:id|itn"
      :respones {}
      :webhook {:if "a = 1" :url "http://localhost:1"}}}
      {:endpoint {:method :get}}
      {:endpoint {:path "/b" :response {:external-body {:provider "xlsx" :path "no.xlsx"}}}}]`,
  });
  expect(warnings).toEqual([
    expect.stringMatching(/^a.edn:1:20 "itn" is no type/),
    expect.stringMatching(/^a.edn:2:\d+ "respones" is ignored. Did you mean "response"/),
    expect.stringMatching(/^a.edn:3:21 .* The webhook is not sent.$/),
    expect.stringMatching(/^a.edn:4:18 this has no "path"/),
    expect.stringMatching(/^a.edn:5:.* it does not exist. Its route answers 501.$/),
  ]);
  expect(mocks.map(({ response }) => response.code)).toEqual([undefined, 501]);
});

test('an OpenAPI document takes its responses from a file of mocks', async () => {
  const paths = {
    '/teas/{id}': { get: { operationId: 'find tea' }, delete: { operationId: 'dropTea' } },
  };
  const { url, warnings } = await serveForeign({
    'mockover.yaml': {
      mappings: [
        { from: 'localhost:0', include: [{ file: 'api.json', 'mocks-file': 'mocks.yml' }] },
      ],
    },
    'api.json': { openapi: '3.0.0', servers: [{ url: '/v1' }], paths },
    'mocks.yml': { 'find tea': { status: 202, body: '{"id": {{path-params.id}}}' }, dropTee: {} },
  });
  const found = await call(`${url}/teas/4`);
  expect([found.status, found.json()]).toEqual([202, { id: 4 }]);
  expect((await call(`${url}/teas/4`, { method: 'DELETE' })).text).toBe('null');
  expect(warnings.join('\n')).toContain(
    'no operation has the id "dropTee". Did you mean "dropTea"?',
  );
  expect(warnings.join('\n')).toContain('lacks this operation');
  await expect(
    translate({ 'api.json': { openapi: '3.0.0', paths } }, { format: 'moclojer' }),
  ).rejects.toThrow('--mocks-file');
});

test('values of any shape load, with warnings at most', async () => {
  const any = fc.jsonValue({ maxDepth: 2 });
  const some = (keys, more) =>
    fc.record(
      { ...Object.fromEntries(keys.map((key) => [key, any])), ...more },
      { requiredKeys: [] },
    );
  const path = fc.oneof(fc.constant('/a'), any);
  const response = some(['status', 'headers', 'body', 'store'], {
    'external-body': some(['provider', 'sheet-name'], { path: fc.constantFrom('a', 5, [], '') }),
  });
  const entry = some([], {
    endpoint: some(['method', 'host', 'query', 'body', 'rate-limit'], {
      path,
      response: fc.oneof(response, any),
      webhook: some(['url', 'if', 'body', 'sleep-time']),
    }),
    websocket: some(['on-connect'], {
      path,
      'on-message': fc.array(some(['pattern', 'response'])),
    }),
  });
  await translate(
    { 'a.json': fc.sample(entry, { seed: 1, numRuns: 200 }) },
    { format: 'moclojer' },
  );
});
