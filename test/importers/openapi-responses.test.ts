import { join } from 'node:path';
import { expect, test } from 'vitest';
import { call } from '../support/client.js';
import { mockover } from '../support/command.js';
import { folderWith, serve } from '../support/servers.js';
import { document, filesOf, giving, json, object, ref, serveApi, text } from './openapi-support.js';

const named = (...names) =>
  json({ examples: Object.fromEntries(names.map((name) => [name, { value: { is: name } }])) });

const KILNS = document({
  '/kilns': {
    get: {
      operationId: 'listKilns',
      responses: {
        default: json({ example: { is: '{{other}}' } }),
        404: named('gone', 'cold'),
        '4XX': named('refused'),
        202: json({ example: { is: 'later' } }),
        200: named('cold', 'hot', "o'clock (2)"),
      },
    },
    post: { responses: { 201: {}, 409: json({ example: { is: '{{taken}} ${HOME}' } }) } },
  },
});

const CHOICES = [
  ['', 200, 'cold'],
  ['respond-async', 200, 'cold'],
  ['code=200', 200, 'cold'],
  ['code=202', 202, 'later'],
  ['code=404', 404, 'gone'],
  ['wait=5, Code = "404"', 404, 'gone'],
  ['example=hot', 200, 'hot'],
  ['example=cold', 200, 'cold'],
  [`example="o'clock (2)"`, 200, "o'clock (2)"],
  ['example=gone', 404, 'gone'],
  ['code=404, example=cold', 404, 'cold'],
  ['example="cold"; code=404', 404, 'cold'],
  ['code=429', 429, 'refused'],
  ['code=4xx', 400, 'refused'],
  ['example=refused', 400, 'refused'],
  ['code="503"', 503, '{{other}}'],
  ['code=default', 500, '{{other}}'],
];

async function expectChoices(url) {
  for (const [prefer, status, is] of CHOICES) {
    const answer = await call(`${url}/kilns`, { headers: prefer ? { prefer } : {} });
    expect([prefer, answer.status, answer.json()]).toEqual([prefer, status, { is }]);
    expect(answer.mock).toBe('listKilns');
  }
  const taken = await call(`${url}/kilns`, { method: 'POST', headers: { prefer: 'code=409' } });
  expect(taken.json()).toEqual({ is: '{{taken}} ${HOME}' });
}

test('Prefer chooses by code and by example, and the lowest success is the default', async () => {
  await expectChoices((await serveApi(KILNS)).url);
});

test('the imported file serves the same', async () => {
  const cwd = folderWith(filesOf(KILNS));
  expect((await mockover(['import', 'api.yaml', '--out', 'own.yaml'], { cwd })).code).toBe(0);
  await expectChoices((await serve({ include: join(cwd, 'own.yaml') })).url);
});

test.each([
  ['GET', 'example=ho', 'code=200 (example=cold, hot'],
  ['GET', 'code=404, example=hot', 'code=404 (example=gone, cold)'],
  ['GET', 'code=2000', 'code=default'],
  ['POST', 'code=404', 'It has code=201; code=409.'],
  ['POST', 'example=any', 'It has code=201; code=409.'],
])('%s with Prefer: %s is told what there is', async (method, prefer, hint) => {
  const answer = await call(`${(await serveApi(KILNS)).url}/kilns`, {
    method,
    headers: { prefer },
  });
  expect(answer.status).toBe(400);
  expect(answer.json().message).toContain(hint);
});

test('without a success, a redirect or else "default" is the usual answer', async () => {
  const { get } = await serveApi(
    document({
      '/a': { get: { responses: { 404: {}, default: {} } } },
      '/b': { get: { responses: { 302: {}, default: {} } } },
      '/c': { get: {} },
    }),
  );
  const answers = await Promise.all(['/a', '/b', '/c'].map((path) => get(path)));
  expect(answers.map(({ status }) => status)).toEqual([200, 302, 200]);
});

test('JSON is preferred, and another type gets a body in that type', async () => {
  const types = ['application/xml', 'text/csv', 'application/pdf', 'application/json'];
  const content = Object.fromEntries(types.map((type) => [type, { schema: ref('Kiln') }]));
  const Kiln = object({ label: { ...text, example: 'a & b' } });
  const { get, warnings } = await serveApi(
    document(
      { '/k': { get: { responses: { 200: { content } } } } },
      { components: { schemas: { Kiln } } },
    ),
  );
  const as = (accept) => get('/k', { accept });
  expect((await as('*/*')).json()).toEqual({ label: 'a & b' });
  expect((await as('application/xml, application/json')).json()).toEqual({ label: 'a & b' });
  const xml = await as('application/xml');
  expect(xml.headers['content-type']).toBe('application/xml');
  expect(xml.text.replace(/>\s+/g, '>')).toBe('<Kiln><label>a &amp; b</label></Kiln>');
  expect((await as('text/csv')).text).toBe('label\r\na & b\r\n');
  expect((await as('application/pdf')).status).toBe(501);
  expect(warnings).toEqual([expect.stringContaining('cannot be written as application/pdf')]);
});

test('headers are sent, except those that would break the answer', async () => {
  const headers = {
    'X-Left': { schema: { type: 'integer', minimum: 3 } },
    'X-Tags': { example: ['a', '{{b}}'] },
    'Content-Encoding': { example: 'gzip' },
  };
  const content = { 'application/problem+json': { example: {} } };
  const responses = { 200: { headers, content }, default: { headers, content } };
  const { get } = await serveApi(document({ '/k': { get: { responses } } }));
  for (const answer of [await get('/k'), await get('/k', { prefer: 'code=500' })]) {
    expect(answer.headers).toMatchObject({
      'x-left': '3',
      'x-tags': 'a,{{b}}',
      'content-type': 'application/problem+json',
    });
    expect(answer.headers['content-encoding']).toBeUndefined();
  }
});

test('an example may be in the schema, in a file, or JSON written as text', async () => {
  const { get } = await serveApi(
    document({
      '/a': { get: giving({ schema: { type: 'object', example: { big: 2n ** 60n } } }) },
      '/b': { get: giving({ examples: { one: { externalValue: 'one.json' } } }) },
      '/c': { get: giving({ example: '{"n": 3}' }) },
    }),
    { files: { 'one.json': '[1]' } },
  );
  expect((await get('/a')).text).toBe('{"big":1152921504606846976}');
  expect((await get('/b')).json()).toEqual([1]);
  expect((await get('/c')).json()).toEqual({ n: 3 });
});

test('Swagger 2.0 has its base path, types, examples and headers', async () => {
  const found = {
    schema: { $ref: '#/definitions/Potter' },
    examples: { 'text/plain': 'Ada' },
    headers: { 'X-Page': { type: 'integer', default: 1 } },
  };
  const { get } = await serveApi({
    swagger: '2.0',
    basePath: '/v2/',
    produces: ['text/plain', 'application/json'],
    paths: { '/me': { get: { responses: { 200: found } } } },
    definitions: { Potter: object({ email: text }) },
  });
  const answer = await get('/v2/me');
  expect([answer.json().email, answer.headers['x-page']]).toEqual([
    expect.stringContaining('@'),
    '1',
  ]);
  expect((await get('/v2/me', { accept: 'text/plain' })).text).toBe('Ada');
});
