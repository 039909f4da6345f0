import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { call } from '../support/client.js';
import { errorsIn, prepareFiles } from '../support/config.js';
import { folderWith, serve, upstream } from '../support/servers.js';
import { document, filesOf, giving, json, object, ref, serveApi, text } from './openapi-support.js';

const saying = (example, more) => ({ get: giving({ example }, more) });

const STUDIO = document({
  '/pots/{id}': saying('pot', { operationId: 'getPot', tags: ['pots'] }),
  '/pots/mine': saying('mine', { operationId: 'myPots', tags: ['account'] }),
  '/clay': saying('clay', { operationId: 'getClay' }),
});

test('tags and ids choose what is mocked, and the rest is forwarded', async () => {
  const { url: to } = await upstream();
  const { get } = await serveApi(STUDIO, { to, tags: 'pots', operations: ['getClay'] });
  const answers = await Promise.all(['/pots/7', '/clay', '/pots/mine'].map((path) => get(path)));
  expect(answers.map(({ text }) => text)).toEqual(['"pot"', '"clay"', 'real']);
});

test('an unknown tag, id or version is an error', async () => {
  expect(await errorsIn(filesOf(STUDIO, { tags: 'post', operations: 'zzz' }))).toEqual([
    'api.yaml:2:1 no operation has the tag "post". Did you mean "pots"?',
    'api.yaml:2:1 no operation has the id "zzz". Use getPot, myPots, getClay.',
  ]);
  expect(await errorsIn(filesOf({ swagger: '1.2' }))).toEqual([
    expect.stringContaining('is of version 1.2'),
  ]);
});

test.each([
  [{ url: 'https://api.example.test/v1/' }, undefined, '/v1/clay'],
  [{ url: '{scheme}://{host}/{v}', variables: { v: { default: 'v3' } } }, undefined, '/v3/clay'],
  [{ url: 'api.example.test/v1' }, undefined, '/v1/clay'],
  [{ url: './v1.0' }, undefined, '/v1.0/clay'],
  [{ url: '/v1' }, '/', '/clay'],
  [{ url: '/v1' }, 'api', '/api/clay'],
])('the server %j with the base path %s serves %s', async (server, base, path) => {
  const { get } = await serveApi({ ...STUDIO, servers: [server] }, { 'base-path': base });
  expect((await get(path)).status).toBe(200);
});

test('paths mean what they mean in OpenAPI', async () => {
  const { get } = await serveApi(
    document({
      '/a/:b/*': saying(1),
      '/c/{file name}.{x:y}/{file name}': saying(2),
      '/d/{proxy+}': saying(3),
      '/e': { ...saying(4), servers: [{ url: '/own' }] },
    }),
  );
  const paths = ['/a/:b/*', '/c/x.y/z', '/d/x/y', '/own/e'];
  for (const [at, path] of paths.entries()) expect((await get(path)).json()).toBe(at + 1);
  expect((await get('/a/x/y')).status).toBe(404);
});

test('a repeated operationId is numbered', async () => {
  const same = { operationId: 'get' };
  const { get, warnings } = await serveApi(
    document({ '/a': saying(1, same), '/b': saying(2, same) }),
  );
  expect((await get('/b')).mock).toBe('get-2');
  expect(warnings).toEqual([expect.stringContaining('"get" appears twice')]);
});

test('references lead through files, each counting from its own folder', async () => {
  const files = {
    'paths/shelf.yaml': stringify({ get: giving({ schema: { $ref: '../my types.json#/a~1b' } }) }),
    'my types.json': JSON.stringify({
      'a/b': object(
        { size: { $ref: 'api.yaml#/components/schemas/Size' }, in: { $ref: '#/a~1b' } },
        [],
      ),
    }),
  };
  const api = document(
    { '/shelf': { $ref: 'paths/shelf.yaml' } },
    { components: { schemas: { Size: { enum: ['big'] } } } },
  );
  const { get } = await serveApi(api, { files });
  expect((await get('/shelf')).json()).toEqual({ size: 'big', in: { size: 'big' } });
});

test('a broken reference is named, and what needs it answers 501', async () => {
  const real = await upstream();
  const responses = { 200: json({ example: 1 }), 404: json({ schema: ref('Eror') }) };
  const paths = {
    '/a': { get: { responses } },
    '/b': { $ref: 'gone.yaml' },
    '/c': { get: giving({ schema: ref('Self') }) },
    '/d': { get: giving({ schema: { $ref: 'bad.yaml' } }) },
  };
  const schemas = { Error: text, Self: ref('Self') };
  const { get, warnings } = await serveApi(document(paths, { components: { schemas } }), {
    to: real.url,
    files: { 'bad.yaml': 'a: [' },
  });
  expect((await get('/a')).status).toBe(200);
  for (const path of Object.keys(paths))
    expect((await get(path, path === '/a' ? { prefer: 'code=404' } : {})).status).toBe(501);
  expect(real.seen).toEqual([]);
  expect(warnings).toEqual([
    expect.stringMatching(/^api.yaml:14:23 .* points at nothing. Did you mean "Error"\?/),
    expect.stringMatching(/^api.yaml:16:11 cannot read .*gone.yaml: it does not exist/),
    expect.stringContaining('leads back to itself'),
    expect.stringMatching(/cannot read .*bad.yaml, at line 1/),
  ]);
});

test('a remote reference is fetched only on request', async () => {
  const texts = { '/a.yaml': '$ref: b.yaml', '/b.yaml': 'enum: [far]' };
  const remote = await upstream((request, response) => response.end(texts[request.url]));
  const api = document({ '/a': { get: giving({ schema: { $ref: `${remote.url}/a.yaml` } }) } });
  expect((await (await serveApi(api)).get('/a')).json().message).toContain('--remote-refs');
  expect(remote.seen).toEqual([]);
  expect((await (await serveApi(api, { 'remote-refs': true })).get('/a')).json()).toBe('far');
});

test('drift gets the examples of a request, and nothing made up', async () => {
  const parameters = [
    { name: 'id', in: 'path', required: true, example: 7 },
    { name: 'unit', in: 'query', required: true, schema: { enum: ['C', 'F'] } },
    { name: 'bare', in: 'query', required: true, schema: text },
    { name: 'page', in: 'query', example: 2 },
  ];
  const put = { parameters, requestBody: json({ example: { heat: 900 } }) };
  const { config } = await prepareFiles(filesOf(document({ '/kilns/{id}': { put } })));
  expect(config.mappings[0].mocks[0].value.drift).toEqual({
    params: { id: '7' },
    queries: { unit: 'C' },
    json: { heat: 900 },
  });
});

test('an operation whose id is taken is numbered', async () => {
  const document = (path) =>
    JSON.stringify({
      openapi: '3.0.0',
      paths: {
        [path]: { get: { operationId: 'health', responses: { 204: { description: '' } } } },
      },
    });
  const folder = folderWith({ 'a.json': document('/a'), 'b.json': document('/b') });
  const { url } = await serve({
    mocks: [{ id: 'health', path: '/own', response: {} }],
    include: folder,
  });
  const ids = ['/own', '/a', '/b'].map(async (path) => (await call(url + path)).mock);
  expect(await Promise.all(ids)).toEqual(['health', 'health-2', 'health-3']);
});
