import { describe, expect, test } from 'vitest';
import { call, post, postJson } from '../support/client.js';
import { serveForeign, serveImported, translate } from './support.js';

const running = (code, api = 'get /it') => ({
  http: { api },
  javascript: `function response(request, cache) {\n  ${code}\n}`,
});

const BYTES = Buffer.from([0x89, 0, 0xff, 0x80]);

describe.for([serveForeign, serveImported])('way %#', (serve) => {
  test('a script sees the request', async () => {
    const code = 'return Response.ok(Body.json({ ...request, agent: request.headers["x-a"] }));';
    const { url } = await serve({ 'a.yml': running(code, 'post /users/:id') });
    const headers = { 'X-A': 'one', 'X-B': ['1', '2'], 'Content-Type': 'application/json' };
    expect((await post(`${url}/users/7?a=1&b=2&b=3`, '{"n":"{{n"}', headers)).json()).toMatchObject(
      {
        method: 'POST',
        path: '/users/7',
        pathComponents: ['/', 'users', '7'],
        pathParameters: { id: '7' },
        query: '?a=1&b=2&b=3',
        queryParameters: { a: '1', b: ['2', '3'] },
        headers: { 'X-A': 'one', 'X-B': ['1', '2'] },
        agent: 'one',
        body: '{"n":"{{n"}',
        bodyJSON: { n: '{{n' },
      },
    );
    const seen = async (body, type) =>
      (await post(`${url}/users/7`, body, { 'Content-Type': type })).json();
    expect(await seen('', 'text/plain')).toMatchObject({ query: null, body: null, bodyJSON: null });
    expect((await seen('a: 1', 'application/yaml')).bodyYAML).toEqual({ a: 1 });
    expect((await seen('a=1', 'application/x-www-form-urlencoded')).formParameters).toEqual({
      a: '1',
    });
    expect((await seen('query A { a }', 'application/graphql')).graphQLRequest.operationName).toBe(
      'A',
    );
  });

  test('the cache lasts between requests, and null removes a key', async () => {
    const { url } = await serve({
      'a.yml': [
        running('cache.user = request.bodyJSON.user; return Response.accepted();', 'post /it'),
        running('return Response.ok(Body.json([cache.user, Object.keys(cache)]));'),
      ],
    });
    await postJson(`${url}/it`, { user: { id: 1 } });
    expect((await call(`${url}/it`)).json()).toEqual([{ id: 1 }, ['user']]);
    await postJson(`${url}/it`, { user: null });
    expect((await call(`${url}/it`)).json()).toEqual([null, []]);
  });

  test('every form of response and body', async () => {
    const type = (start) => ({ 'content-type': expect.stringContaining(start) });
    const cases = [
      [
        'Response.created(Body.text("a"), { "X-A": 1 })',
        201,
        'a',
        { 'x-a': '1', ...type('text/plain') },
      ],
      ['Response["unauthorised"](Body.empty())', 401, ''],
      ['Response.raw(404, Body.text("a"))', 404, ''],
      ['Response.permanentRedirect("/b")', 308, '', { location: '/b' }],
      ['{ status: 418, body: { json: "[1]" } }', 418, '[1]', type('application/json')],
      ['Response.ok(Body.json({ a: "{{a}}" }, { a: \'"\' }))', 200, '{"a":"\\""}'],
      ['Response.ok(Body.yaml({ a: [1] }))', 200, 'a:\n  - 1\n', type('application/yaml')],
      ['Response.ok(Body.file("a.html", "text/html"))', 200, '<p>{{é}}', type('text/html')],
      ['Response.ok(Body.file("data/" + request.method + ".json"))', 200, '[2]'],
      ['Response.ok(Body.file(["a.html"][0]))', 200, '<p>{{é}}'],
      ['{ status: 200, body: { file: "a.html" } }', 200, '<p>{{é}}'],
      ['Response.ok(Body.template("list", "application/json", { all: [1, 2] }))', 200, '[1,2]'],
      ['Response.ok(Body.template(["list"][0], "text/plain", { all: [1] }))', 200, '[1,]'],
    ];
    const { url, warnings } = await serve({
      'a.yml': [
        ...cases.map(([code], at) => running(`return ${code};`, `get /${at}`)),
        running('return Response.ok(Body.file("a.png", "image/png"));'),
      ],
      'a.html': '<p>{{é}}',
      'a.png': BYTES,
      'data/GET.json': '[2]',
      'templates/list.json': '[{{#all}}{{> item}},{{/all}}]',
      'templates/item.json': '{{.}}',
    });
    expect(warnings).toEqual([]);
    for (const [at, [code, status, text, headers = {}]] of cases.entries()) {
      const answer = await call(`${url}/${at}`);
      expect([answer.status, answer.text], code).toEqual([status, text]);
      expect(answer.headers).toMatchObject(headers);
    }
    expect((await call(`${url}/it`)).bytes).toEqual(BYTES);
  });

  test('a script may be in a file, be named inside "http", and have any names of its own', async () => {
    const { url } = await serve({
      'a.yml': { http: { api: 'get /it', javascriptFile: 'js/a.js' } },
      'js/a.js': `\ufeffconst state = Response.ok, req = 'a';\r
        const response = (_, cache) => { res = cache.n = 2; body = 1; return state(Body.text(req + cache.n)); } // end`,
    });
    expect((await call(`${url}/it`)).text).toBe('a2');
  });
});

test('a script sends only the files that its text shows', async () => {
  const { url } = await serveForeign({
    'a.yml': running('return Response.ok(Body.file("data/" + request.queryParameters.name));'),
    'data/a.json': '1',
    'private.json': '2',
  });
  expect((await call(`${url}/it?name=a.json`)).text).toBe('1');
  expect((await call(`${url}/it?name=../private.json`)).status).toBe(500);
});

test('a script may send files up to the limit', async () => {
  const files = (size) => ({
    'a.yml': running('return Response.ok(Body.file("a.bin"));'),
    'a.bin': Buffer.alloc(size, 0xff),
  });
  const limit = 5 * 1024 * 1024;
  const { url } = await serveForeign(files(limit));
  expect((await call(`${url}/it`)).bytes.length).toBe(limit);
  expect((await translate(files(limit + 1))).warnings[0]).toContain('over 5 MB');
});

test("a failure names the author's own line", async () => {
  const { url, warnings } = await serveForeign({
    'a.yml': `- http: {api: get /inline}
  javascript: |
    function response(request) {
      const a = null;
      return a.b;
    }
- http: {api: get /file}
  javascriptFile: a.js
- http: {api: get /syntax}
  javascript: |
    function response() {
      return 1 +* 2;
    }
- http: {api: get /nothing}
  javascript: function response() {}
`,
    'a.js': 'function response(request, cache) {\n\n  cache[""] = 1;\n}',
  });
  const message = async (path) => (await call(`${url}/${path}`)).json().message;
  expect(await message('inline')).toMatch(/a\.yml:5: TypeError/);
  expect(await message('file')).toMatch(/a\.js:3: Error/);
  expect(await message('nothing')).toMatch(/a\.yml:15: .*must return a response/);
  expect(warnings).toEqual([expect.stringMatching(/^a\.yml:12:17 the script is not valid/)]);
});

test.for([
  [{ javascript: 'login.js' }, 'write "javascriptFile"'],
  [{ javascriptFile: 'gone.js' }, 'it does not exist'],
  [{ javascript: 'function answer() {}' }, 'needs a function response'],
  [running('return Response.ok(Body.file(request.path));'), 'does not show which file'],
])('%j answers 501', async ([answer, warning]) => {
  const { mocks, warnings } = await translate({ 'a.yml': { http: { api: 'get /a' }, ...answer } });
  expect([mocks[0].response.code, warnings]).toEqual([501, [expect.stringContaining(warning)]]);
});

test('a script gets only the parts of the adapter that it uses', async () => {
  const { mocks } = await translate({ 'a.yml': running('return Response.ok();') });
  expect(mocks[0].response.script).not.toMatch(/created|Body =|Proxy|mustache|YAML/);
});
