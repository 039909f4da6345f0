import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isVoodoo, isVoodooFolder } from '../../src/importers/voodoo/recognise.js';
import { call, postJson } from '../support/client.js';
import { folderWith, run } from '../support/servers.js';
import { serveForeign, serveImported, translate } from './support.js';

const endpoint = (api, response = { status: 200 }) => ({ http: { api }, response });
const yml = (api) => `http: {api: ${api}}\nresponse: {status: 200}\n`;
const pathsOf = ({ mocks }) => mocks.map(({ path }) => path);
const TEXT = { 'Content-Type': 'text/plain; charset=utf-8' };

describe('routes and responses', () => {
  test.for([
    ['get /users/:id', 'GET', '/users/:id'],
    ['Delete users/', 'DELETE', '/users'],
    ['get /a/*/b/*.png', 'GET', '/a/{any1}/b/{any2}.png'],
    ['get /a/**', 'GET', '/a/*'],
  ])('%s', async ([api, method, path]) => {
    const { mocks, config } = await translate({ 'a.yml': endpoint(api) });
    expect(mocks).toEqual([{ method, path, response: { code: 200 } }]);
    expect(config.mappings[0].from).toBe('http://localhost:8080');
  });

  test.for([
    [{ status: '201', headers: null, body: null }, { code: 201 }],
    [{ body: { text: 'hi' } }, { headers: TEXT, raw: 'hi' }],
    [{ body: { json: { a: [1] } } }, { json: { a: [1] } }],
    [{ body: { json: '{"a": 1.0}' } }, { raw: '{"a": 1.0}' }],
    [
      { body: { yaml: { a: 1 } } },
      { headers: { 'Content-Type': 'application/yaml' }, raw: 'a: 1\n' },
    ],
    [{ body: { file: 'b.json' } }, { file: './b.json' }],
    [
      { body: { file: 'b.json', contentType: 'text/csv' } },
      { headers: { 'Content-Type': 'text/csv' }, file: './b.json' },
    ],
    [{ headers: { A: '{{x}}', B: 2 } }, { headers: { A: '\\{{x}}', B: '2' } }],
    [
      { status: 307, url: '/new' },
      { code: 307, headers: { Location: '/new' } },
    ],
  ])('%j', async ([given, response]) => {
    const files = { 'a.yml': endpoint('get /a', { status: 200, ...given }), 'b.json': '{}' };
    const { mocks, warnings } = await translate(files);
    expect([mocks[0].response, warnings]).toEqual([response, []]);
  });

  test.for([
    [{ status: 404, body: { text: 'a' } }, 404, '"body" is not sent with a 404'],
    [{ status: 302, url: '/b' }, 302, '"url" is not sent with a 302'],
    [{ status: 200, delay: 1 }, 200, '"delay" is ignored'],
    [{ status: 200, body: { text: 'a', json: 1 } }, 200, '"json" is ignored beside "text"'],
    [{ status: 200, headers: { 'content-type': 'a/b' }, body: { json: 1 } }, 200, 'replaces'],
    [{ status: 301 }, 501, 'a 301 needs a "url"'],
    [{ body: { text: 'a' } }, 501, 'needs a "status"'],
    [{ status: 200, body: 'a' }, 501, 'a body needs one of'],
    [{ status: 200, body: { template: 'gone' } }, 501, '--templates'],
    [{ status: 200, body: { text: 'a\n{{#b}}' } }, 501, 'in line 2, {{#b}} is never closed'],
  ])('%j gives a warning', async ([response, status, warning]) => {
    const { url, warnings } = await serveForeign({ 'a.yml': endpoint('get /a', response) });
    expect(warnings).toEqual([expect.stringContaining(warning)]);
    expect((await call(`${url}/a`)).status).toBe(status);
    expect((await call(`${url}/other`)).text).toBe('real');
  });

  test('no shape of input makes the importer throw', async () => {
    const keys =
      'api method operations query status headers body url text json yaml file template templateData contentType';
    const { map } = fc.letrec((tie) => ({
      map: fc.dictionary(fc.constantFrom(...keys.split(' ')), tie('any'), { maxKeys: 5 }),
      any: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(200, 'get /a', '{{a'),
        tie('map'),
        fc.jsonValue({ maxDepth: 1 }),
      ),
    }));
    const answer = fc.constantFrom('response', 'javascript', 'javascriptFile');
    const endpoints = fc.sample(fc.tuple(map, answer, map), { seed: 1, numRuns: 200 });
    const list = endpoints.flatMap(([selector, key, value]) => [
      { http: selector, [key]: value },
      { graphQL: selector, [key]: value },
      endpoint('get /a', { status: 200, body: value }),
    ]);
    expect((await translate({ 'a.yml': list })).mocks.length).toBeGreaterThan(200);
  });
});

describe('files and folders', () => {
  test('a folder is searched for .yml files, however they are saved', async () => {
    const files = {
      'a.yml': Buffer.from(`\ufeff${yml('get /a').replaceAll('\n', '\r\n')}`, 'utf16le'),
      'deep/b.yml': `\ufeff${yml('get /b')}`,
      'c.yaml': yml('get /c'),
      '.d.yml': yml('get /d'),
    };
    expect(pathsOf(await translate(files, { entry: '.' }))).toEqual(['/a', '/b']);
  });

  test('a plain text includes a file or a folder, and a circle is read once', async () => {
    const result = await translate({
      'main.yml': ['sub/one.yml', 'more'],
      'sub/one.yml': [endpoint('get /one'), '../main.yml'],
      'more/two.yml': yml('get /two'),
    });
    expect(pathsOf(result)).toEqual(['/one', '/two']);
    expect(result.warnings).toEqual([expect.stringContaining('include each other')]);
  });

  test('a missing include is an error at its place', async () => {
    await expect(translate({ 'a.yml': '- gone.yml' })).rejects.toThrow(/a.yml:1:3 +cannot include/);
  });

  test('a new file in an included folder is served', async () => {
    const folder = folderWith({
      'own.yaml': 'mappings: [{from: "http://localhost:0", include: theirs}]',
      'theirs/a.yml': yml('get /a'),
    });
    const { url } = await run(join(folder, 'own.yaml'), { watch: true });
    writeFileSync(join(folder, 'theirs/b.yml'), yml('get /b'));
    await expect.poll(async () => (await call(`${url}/b`)).status).toBe(200);
  });

  test('what is ours, or plain data, is not claimed', () => {
    const ours = '- {path: /a, response: {json: {http: {api: get /a}}}}';
    expect(isVoodooFolder(folderWith({ 'a.yml': ours }))).toBe(false);
    expect(isVoodooFolder(folderWith({ 'a.yml': yml('get /a'), 'b.yaml': ours }))).toBe(false);
    const others = [[], ['tea', 'jam'], { graphql: {}, response: {} }, [{ http: { matcher: {} } }]];
    expect(others.filter(isVoodoo)).toEqual([]);
  });
});

describe.for([serveForeign, serveImported])('GraphQL, way %#', (serve) => {
  const answering = (text, selector) => ({
    graphQL: { method: 'post', ...selector },
    response: { status: 200, body: { text } },
  });

  test('the first endpoint whose selector fits answers', async () => {
    const { url, warnings } = await serve({
      'a.yml': [
        answering('both', { operations: ['A', 'B'] }),
        answering('shape', { query: '{ shop(id: 1, by: {k: "a"}) { name owner { id } } }' }),
        answering('parts', {
          query: 'mutation Pay { p: pay(n: $n) { ...F } } fragment F on P { id }',
        }),
        answering('a', { operations: 'A' }),
        answering('get', { method: 'get', operations: 'A' }),
      ],
    });
    const expected = {
      'query A { a } query B { b }': 'both',
      'query A { a }': 'a',
      'query AB { a }': 'real',
      '{shop(id:1,by:{k:"a"}){name,owner{id}}}': 'shape',
      'query A($v: Int) { x { y } shop(by: {k: "a"}, id: 1) {\n owner { n id }\n name } }': 'shape',
      '{ shop(id: 12, by: {k: "a"}) { name owner { id } } }': 'real',
      '{ shop(id: 1, by: {k: "a"}) { id owner { name } } }': 'real',
      '{ x { shop(id: 1, by: {k: "a"}) { name owner { id } } } }': 'real',
      'mutation { shop(id: 1, by: {k: "a"}) { name owner { id } } }': 'real',
      'fragment F on P { id } mutation Pay($n: Int) { p: pay(n: $n) { ...F } }': 'parts',
      'fragment F on P { no } mutation Pay($n: Int) { p: pay(n: $n) { ...F } }': 'real',
      [`{ ${'shop(id: 1, by: {k: "a"}) { owner { a { b } } } '.repeat(2000)} }`]: 'real',
    };
    for (const [query, text] of Object.entries(expected))
      expect((await postJson(`${url}/graphql`, { query })).text, query.slice(0, 99)).toBe(text);
    expect((await call(`${url}/graphql?query=query+A%7Ba%7D`)).text).toBe('get');
    expect(warnings).toEqual([]);
  });

  test('a query may have hundreds of fields', async () => {
    const names = (count) => Array.from({ length: count }, (_, at) => `f${at}`);
    const query = `{ ${names(20)
      .map((name) => `${name} { ${names(15).join(' ')} }`)
      .join(' ')} }`;
    const { url } = await serve({ 'a.yml': answering('large', { query }) });
    expect((await postJson(`${url}/graphql`, { query })).text).toBe('large');
  });

  test('a broken selector answers 501, but not in the place of a sound one', async () => {
    const { url } = await serve({
      'a.yml': [answering('x', { query: '{' }), answering('a', { operations: 'A' })],
    });
    expect((await postJson(`${url}/graphql`, { query: 'query A { a }' })).text).toBe('a');
    expect((await postJson(`${url}/graphql`, { query: '{ b }' })).status).toBe(501);
  });
});
