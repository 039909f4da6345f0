import { describe, expect, test } from 'vitest';
import { call, post, postJson } from '../support/client.js';
import { PLAIN, reply, serveOne, status, translateOne } from './camouflage-support.js';
import { serveForeign, serveImported } from './support.js';

const code = (source) => `{{#code}}\n(() => {\n  ${source}\n})();\n{{/code}}`;
const inject = (source) => `{{#inject}}${source}{{/inject}}`;

test('"code" becomes a script that declares what it uses', async () => {
  const { answer } = await translateOne(reply(code('return { body: request.path };')));
  expect(answer.response.script.split('\n')).toEqual([
    'const request = {',
    '  path: req.path,',
    '};',
    'const answer = await (() => {',
    '  return { body: request.path };',
    '})();',
    'if (answer.status) res.setStatus(Number(answer.status));',
    'res.setHeaders(answer.headers ?? {});',
    'res.setBody(answer.body);',
    '',
  ]);
});

test.for([
  [code('return require("fs");'), /uses "require"/],
  [code('return {;'), /JavaScript is not valid/],
  ['{{#code}}const a = 1;{{/code}}', /must end in a value/],
  [`{{#each request.body}}${inject('{{this}} + 1')}{{/each}}`, /inside a loop/],
])('%s gives a warning and 501', async ([body, reason]) => {
  const { answer, warnings } = await translateOne(reply(body));
  expect([answer.response.code, warnings]).toEqual([501, [expect.stringMatching(reason)]]);
});

describe.for([serveForeign, serveImported])('way %#', (serve) => {
  test('"code" overrides the status and the headers that it names', async () => {
    const source = `logger.info('asked');
      if (!request.get('X-Key')) return { status: 401, headers: { 'X-A': 2 }, body: '[0]' };
      return { body: \`{"key": "\${request.headers['x-key']}"}\` };`;
    const url = await serveOne(serve, `HTTP/1.1 201 OK\nX-A: 1\nX-B: 1\n\n${code(source)}`);
    const headers = { 'x-a': '2', 'x-b': '1', 'content-type': 'application/json' };
    expect(await call(url)).toMatchObject({ status: 401, text: '[0]', headers });
    const passed = await call(url, { headers: { 'X-Key': 'k' } });
    expect([passed.status, passed.json()]).toEqual([201, { key: 'k' }]);
  });

  test("it sees Express's request", async () => {
    const url = await serveOne(serve, reply(code('return { body: JSON.stringify(request) };')));
    const headers = { Cookie: 'c=3', 'Content-Type': 'application/json' };
    expect((await post(`${url}?a=1&b=2&b=3`, '{"n": 4}', headers)).json()).toMatchObject({
      method: 'POST',
      path: '/it',
      url: '/it?a=1&b=2&b=3',
      query: { a: '1', b: ['2', '3'] },
      cookies: { c: '3' },
      body: { n: 4 },
    });
    expect((await call(url)).json().body).toEqual({});
  });

  test('it may be async, and has nothing of Node', async () => {
    const source = '(async () => ({ body: typeof globalThis.process }))()';
    const url = await serveOne(serve, reply(`{{#code}}${source}{{/code}}`));
    expect((await call(url)).text).toBe('undefined');
  });

  test('a throw is a 500', async () => {
    const url = await serveOne(serve, reply(code('throw new Error("spilt");')));
    expect(await call(url)).toMatchObject({ status: 500, text: expect.stringContaining('spilt') });
  });

  test('helpers in it stay data', async () => {
    const source = `const n = {{capture from='query' key='n'}};
      return { body: JSON.stringify([n + 1, '<{{request.body.a}}>', \`{{request.body.a}}\`]) };`;
    const url = await serveOne(serve, reply(code(source)));
    const a = `' + 1 + '\`"\n`.repeat(10_000);
    const answer = await postJson(`${url}?n=2`, { a });
    expect(answer.json()).toEqual([3, `<${a}>`, a]);
    expect(answer.headers).not.toHaveProperty('x-script-input');
  });

  test('it sees what the body assigned before it', async () => {
    const assign = "{{assign name='id' value=(randomValue length=5)}}\n";
    const url = await serveOne(serve, reply(assign + code("return { body: '{{id}} {{id}}' };")));
    expect((await call(url)).text).toMatch(/^(\w{5}) \1$/);
  });

  test('it may be one branch of a condition', async () => {
    const body = `{{#if request.query.a}}\n${code("return { body: '[1]' };")}\n{{else}}\n[2]\n{{/if}}`;
    const url = await serveOne(serve, reply(body));
    expect([(await call(`${url}?a=1`)).text, (await call(url)).text]).toEqual(['[1]', '[2]']);
  });

  test('"inject" fills in parts of a text', async () => {
    const body = `\`\${a}\` \\ ${inject('const n = 2; n * request.query.n;')} ${inject('undefined')}.`;
    const url = await serveOne(serve, reply(body, PLAIN));
    expect((await call(`${url}?n=4`)).text).toBe(`\`\${a}\` \\ 8 .`);
  });

  test('"inject" goes with helpers, blocks and headers', async () => {
    const body = `{
      "name": "{{request.body.name}}",
      "ones": [{{#each request.body.list}}${inject('(() => 1)();')},{{/each}}],
      "double": ${inject('{{request.body.list.length}} * 2')}
    }`;
    const header = `X-Sum: {{request.method}} ${inject('1 + 2')}`;
    const url = await serveOne(serve, reply(body, header));
    const answer = await postJson(url, { name: 'a "b"\n', list: [7, 8] });
    expect(answer.json()).toEqual({ name: 'a "b"\n', ones: [1, 1], double: 4 });
    expect(answer.headers['x-sum']).toBe('POST 3');
  });

  test('"inject" keeps the lines of markup', async () => {
    const body = `<a>\n<b>{{request.query.b}}</b>\n${inject('1')}</a>`;
    const url = await serveOne(serve, reply(body, 'Content-Type: text/xml'));
    expect((await call(`${url}?b=%3C`)).text).toBe('<a>\n<b>&lt;</b>\n1</a>');
  });

  test.for([
    ['key="id" value="2"', [{ id: '2', name: 'bowl' }]],
    ['key="id" value=(capture from="query" key="id")', [{ id: '1', name: 'mug' }]],
    ['all=true', [expect.anything(), expect.anything()]],
    ['random=true', { id: expect.any(String), name: expect.any(String) }],
  ])('"csv" with %s has its rows in "result"', async ([options, expected]) => {
    const block = `{{#csv src="./cups.csv" ${options}}}({ body: JSON.stringify(result) }){{/csv}}`;
    const url = await serveOne(serve, status(200, block), {
      'cups.csv': 'id;name\r\n1;mug\r\n2;bowl\r\n',
    });
    expect((await call(`${url}?id=1`)).json()).toEqual(expected);
  });
});
