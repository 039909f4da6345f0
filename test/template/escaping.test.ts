import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { call, postJson } from '../support/client.js';
import { folderWith, run, serveMocks } from '../support/servers.js';
import { answerOf, render } from './support.js';

const pieces = fc.constantFrom(
  '"',
  '\\',
  '\n',
  '{{method}}',
  ',',
  '}',
  ']',
  '\u2028',
  '\ud800',
  '\ufdd0',
  '\0',
  ' ',
);
const anyText = fc
  .array(fc.oneof(pieces, fc.string({ unit: 'binary' })), { maxLength: 6 })
  .map((all) => all.join(''));

test('any request text echoed into JSON parses back equal', async () => {
  const template = `{"a": "{{body 'v'}}", "b": ["<{{body 'v'}}>", {{#repeat 2}}"{{body.v}}"{{/repeat}}],
    "{{body 'v'}}!": {{body}}, "c": {{body 'o'}}, "d": "{{body 'o'}}"}`;
  const json = {
    a: "{{body 'v'}}",
    b: ["<{{body 'v'}}>", '{{body.v}}', '{{body.v}}'],
    "{{body 'v'}}!": '{{body}}',
    c: '{{body.o}}',
    d: "{{concat '' body.o}}",
  };
  const { url } = await serveMocks(
    { path: '/template', response: { template } },
    { path: '/json', response: { json } },
  );
  const property = fc.asyncProperty(
    anyText,
    fc.constantFrom('/template', '/json'),
    async (v, path) => {
      const sent = { v, o: [v] };
      expect((await postJson(url + path, sent)).json()).toEqual({
        a: v,
        b: [`<${v}>`, v, v],
        [`${v}!`]: sent,
        c: [v],
        d: JSON.stringify([v]),
      });
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 200 });
});

test('request text cannot add a header', async () => {
  const { url } = await serveMocks({
    path: '/',
    response: { headers: { 'X-Echo': "{{{queryParam 'v'}}}" } },
  });
  const { headers } = await call(`${url}/?v=a%0d%0aSet-Cookie:%20admin=1`);
  expect([headers['x-echo'], headers['set-cookie']]).toEqual(['a Set-Cookie: admin=1', undefined]);
});

test.for([
  ['<p>{{body.v}}</p>', '<b>&', '<p>&lt;b&gt;&amp;</p>'],
  ['<p title="{{body.v}}">', '" onclick="x', '<p title="&quot; onclick=&quot;x">'],
  ['<p title={{body.v}}>', 'a b', '<p title=a&#32;b>'],
  ['<a href="{{body.v}}">', 'javascript:x()', '<a href="about:invalid">'],
  [
    '<script>go("{{body.v}}")</script>',
    '</script>',
    '<script>go("\\u003c\\u002fscript\\u003e")</script>',
  ],
  ['<x><![CDATA[{{body.v}}]]></x>', ']]><y>', '<x><![CDATA[]]]]><![CDATA[><y>]]></x>'],
  ['<p>{{{body.v}}}</p>', '<b>', '<p><b></p>'],
  ['a,b\n{{body.v}},1\n', '=SUM(A1)', "a,b\n'=SUM(A1),1\n"],
  ['a,b\n{{body.v}},1\n', 'x,"y"\n@z', 'a,b\n"x,""y""\n@z",1\n'],
  ['a,b\n"{{body.v}}",{{body.v}}\n', '-1.5', 'a,b\n"-1.5",-1.5\n'],
  ['Dear {{body.v}}', "O'Neil & <co>", "Dear O'Neil & <co>"],
])('in %j, %j becomes %j', async ([template, v, expected]) => {
  expect(await render(template, { json: { v } })).toBe(expected);
});

test('request text cannot make the answer a web page', async () => {
  const answer = await answerOf('{{body.v}}', { json: { v: '<html><script>x()</script>' } });
  expect(answer.headers['content-type']).toBe('text/plain; charset=utf-8');
});

test('the Content-Type header decides the escaping', async () => {
  const request = { json: { v: '<&>' } };
  expect(await render('{{body.v}}', { ...request, type: 'text/html' })).toBe('&lt;&amp;&gt;');
  expect(
    await render('v={{body.v}}', { ...request, type: 'application/x-www-form-urlencoded' }),
  ).toBe('v=%3C%26%3E');
});

test('templates reach neither prototypes nor unlisted variables', async () => {
  vi.stubEnv('DB_PASSWORD', 'secret');
  vi.stubEnv('MOCKOVER_REGION', 'eu');
  const template = `{{body 'constructor.name'}}{{body.__proto__}}{{lookup (bodyRaw) 'toString'}}{{params.constructor}}{{#with (bodyRaw)}}{{constructor.name}}{{/with}}{{getEnvVar 'DB_PASSWORD'}}{{getEnvVar 'REGION'}}`;
  expect(await render(template, { json: { a: 1 } })).toBe('eu');
});

describe('a templated file name', () => {
  async function serveFiles() {
    const folder = folderWith({
      'mockover.yaml': `mappings:
  - from: http://localhost:0
    mocks:
      - {path: /any, response: {file: "data/{{queryParam 'f'}}"}}
      - {path: /bare, response: {file: "data/{{{queryParam 'f'}}}"}}
      - {path: '/user/{id}', response: {file: "./data/user-{{urlParam 'id'}}.json"}}`,
      'data/user-1.json': '{"id": 1}',
      'data/sub/a.txt': 'below',
      'data-private/canary': 'canary',
      canary: 'canary',
    });
    symlinkSync(join(folder, 'canary'), join(folder, 'data/link'));
    return (await run(join(folder, 'mockover.yaml'))).url;
  }

  test('finds files in its folder and below', async () => {
    const url = await serveFiles();
    expect((await call(`${url}/user/1`)).json()).toEqual({ id: 1 });
    expect((await call(`${url}/any?f=sub/a.txt`)).text).toBe('below');
    expect((await call(`${url}/user/2`)).json().message).toMatch(/user-2.json: it does not exist/);
  });

  test('never leaves that folder', async () => {
    const url = await serveFiles();
    const names = [
      '../canary',
      '%2e%2e%2fcanary',
      'sub/../../canary',
      '../data-private/canary',
      'link',
    ];
    const paths = [
      ...names.flatMap((name) => [`/any?f=${name}`, `/bare?f=${name}`]),
      '/any?f=..%5ccanary',
      '/user/%2f..%2f..%2fcanary',
    ];
    const answers = await Promise.all(paths.map((path) => call(url + path)));
    expect(answers.map(({ status }) => status)).toEqual(paths.map(() => 403));
  });
});

test("request text cannot add a redirect's parameter or a cookie's attribute", async () => {
  const headers = {
    Location: '{{baseUrl}}{{path}}?state={{query.v}}',
    'Set-Cookie': 'u={{query.v}}; Path=/',
  };
  const { url } = await serveMocks({ path: '/a/b', response: { headers } });
  expect((await call(`${url}/a/b?v=a%26b;Domain=x`)).headers).toMatchObject({
    location: `${url}/a/b?state=a%26b%3BDomain%3Dx`,
    'set-cookie': ['u=a&b%3BDomain=x; Path=/'],
  });
});
