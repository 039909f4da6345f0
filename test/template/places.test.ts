import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { call, post, postJson } from '../support/client.js';
import { errorsIn } from '../support/config.js';
import {
  folderWith,
  freePort,
  jsonAnswer,
  serve,
  serveMocks,
  upstream,
} from '../support/servers.js';

describe('a templated file', () => {
  test('is escaped by its extension, and follows its edits', async () => {
    const file = join(folderWith({ 'page.html.hbs': 'Hi {{body.name}}' }), 'page.html.hbs');
    const { url } = await serveMocks({ path: '/', response: { file, templated: true } });
    const first = await postJson(url, { name: '<i>' });
    expect([first.text, first.headers['content-type']]).toEqual([
      'Hi &lt;i&gt;',
      'text/html; charset=utf-8',
    ]);
    writeFileSync(file, 'one\n{{nmae}}');
    expect((await call(url)).json().message).toMatch(/page.html.hbs:2:1 unknown helper "nmae"/);
    writeFileSync(file, Buffer.from('\ufeffé {{method}}', 'utf16le'));
    expect((await call(url)).text).toBe('é GET');
  });

  test('shows its mistakes at load', async () => {
    const config = 'mocks: [{path: /, response: {file: a.json, templated: true}}]';
    expect(await errorsIn({ 'mockover.yaml': config, 'a.json': '{\n "a": "{{uuidd}}"}' })).toEqual([
      'a.json:2:8 unknown helper "uuidd". Did you mean "uuid"?',
    ]);
  });

  test('goes out byte for byte if it is binary, or unless it is asked for', async () => {
    const bytes = Buffer.from('\x89PNG{{\xff', 'latin1');
    const folder = folderWith({ 'a.png': bytes, 'a.txt': '{{method}}' });
    const { url } = await serveMocks(
      { path: '/png', response: { file: join(folder, 'a.png'), templated: true } },
      { path: '/txt', response: { file: join(folder, 'a.txt') } },
    );
    expect([(await call(`${url}/png`)).bytes, (await call(`${url}/txt`)).text]).toEqual([
      bytes,
      '{{method}}',
    ]);
  });
});

describe('url', () => {
  test('is fetched on each request, with values escaped and nothing else sent along', async () => {
    const real = await upstream(jsonAnswer('{"m": "{{method}}"}', { 'Set-Cookie': 'a=1' }));
    const address = `${real.url}/a/{{queryParam 'v'}}?v={{queryParam 'v'}}`;
    const { url } = await serveMocks(
      { path: '/plain', response: { url: address, code: 201 } },
      { path: '/rendered', response: { url: real.url, templated: true } },
    );
    const plain = await call(`${url}/plain?v=x/%26y`, { headers: { Authorization: 'secret' } });
    expect([plain.status, plain.json(), plain.headers['set-cookie']]).toEqual([
      201,
      { m: '{{method}}' },
      undefined,
    ]);
    expect([real.seen[0].url, real.seen[0].headers.authorization]).toEqual([
      '/a/x%2F%26y?v=x%2F%26y',
      undefined,
    ]);
    expect((await call(`${url}/rendered`)).json()).toEqual({ m: 'GET' });
    expect((await call(`${url}/plain?v=..`)).status).toBe(403);
  });

  test('follows redirects, and names what goes wrong', async () => {
    const real = await upstream((request, response) => {
      if (request.url === '/old') response.writeHead(302, { Location: '/new' }).end();
      else response.writeHead(request.url === '/new' ? 200 : 404).end('moved');
    });
    const port = await freePort();
    const { url } = await serve({
      from: `http://localhost:${port}`,
      mocks: [
        { path: '/{name}', response: { url: `${real.url}/{{params.name}}` } },
        { path: '/down', response: { url: `http://127.0.0.1:${await freePort()}` } },
        { path: '/self', response: { url: `http://localhost:${port}/self` } },
      ],
    });
    expect((await call(`${url}/old`)).text).toBe('moved');
    expect((await call(`${url}/gone`)).json().message).toContain('/gone answered 404');
    expect((await call(`${url}/down`)).json().message).toMatch(
      /refused the connection.*correct "url"/,
    );
    expect((await call(`${url}/self`)).status).toBe(502);
  });
});

test('a patch and the headers of a forward are templates', async () => {
  const real = await upstream(jsonAnswer('{"a": 1}'));
  const { url } = await serve({
    to: real.url,
    mocks: [
      { path: '/p/{n:int}', response: { patch: { n: '{{params.n}}' } } },
      { path: '/f', response: { forward: { headers: { 'X-User': '{{body.user}}' } } } },
    ],
  });
  expect((await call(`${url}/p/5`)).json()).toEqual({ a: 1, n: 5 });
  await postJson(`${url}/f`, { user: 'ada' });
  expect([real.seen[1].headers['x-user'], String(await real.seen[1].body)]).toEqual([
    'ada',
    '{"user":"ada"}',
  ]);
});

test('a template can set the status, for its own request alone', async () => {
  const { url } = await serveMocks({
    path: '/',
    response: { json: ['{{#if query.bad}}{{status 422}}{{/if}}'] },
  });
  expect([(await call(`${url}/?bad=1`)).status, (await call(url)).status]).toEqual([422, 200]);
});

test('filter values are templates, and stand for themselves in a pattern', async () => {
  const { url } = await serveMocks(
    { id: 'own', path: '/u/{id}', headers: { 'X-User': '{{params.id}}' }, response: {} },
    { id: 'tag', path: '/t', queries: { tag: { regex: '^{{query.start}}\\d$' } }, response: {} },
    { id: 'sum', path: '/s', queries: { paid: { gte: '{{body.due}}' } }, response: {} },
  );
  const asUser = (id) => call(`${url}/u/7`, { headers: { 'X-User': id } });
  expect((await asUser('7')).mock).toBe('own');
  expect((await asUser('8')).json().nearMisses[0].reason).toBe(
    'wants header X-User=7, and the request has "8"',
  );
  const others = [call(`${url}/t?start=a.&tag=a.1`), call(`${url}/t?start=a.&tag=ab1`)];
  others.push(
    postJson(`${url}/s?paid=5`, { due: 5 }),
    postJson(`${url}/s?paid=4`, { due: 5 }),
    call(`${url}/s?paid=4`),
  );
  expect((await Promise.all(others)).map(({ status }) => status)).toEqual([
    200, 404, 200, 404, 404,
  ]);
});

test('a body over the limit gives 413 only where the answer needs it', async () => {
  const mocks = [
    { path: '/echo', response: { template: '{{body}}' } },
    { path: '/blind', response: { template: '{{method}}' } },
  ];
  const { url } = await serve({ mocks }, { limits: { 'request-body': '1kb' } });
  const large = 'x'.repeat(2000);
  expect([
    (await post(`${url}/echo`, large)).status,
    (await post(`${url}/blind`, large)).text,
  ]).toEqual([413, 'POST']);
});

test.for([
  ['{"ok": true}', []],
  ['"{{method}}"', ['parser']],
  ['"{{firstName}}"', ['parser', 'faker']],
])('json: %s loads %j', async ([json, expected]) => {
  const hook = `import { readFileSync, writeSync } from 'node:fs';
    export function load(url, context, next) {
      if (url.includes('@faker-js')) writeSync(2, 'faker ');
      else if (url.startsWith('file:') && readFileSync(new URL(url), 'utf8').includes('OPEN_ENDBLOCK')) writeSync(2, 'parser ');
      return next(url, context);
    }`;
  const cwd = folderWith({
    'mockover.yaml': `mappings: [{from: 'http://localhost:0', mocks: [{path: /, response: {json: ${json}}}]}]`,
    'hook.mjs': hook,
    'register.mjs':
      "import { register } from 'node:module'; register('./hook.mjs', import.meta.url);",
  });
  const program = `import { start } from '${new URL('../../dist/index.js', import.meta.url)}';
    const proxy = await start('mockover.yaml');
    console.log((await fetch(proxy.url)).status);
    await proxy.close();`;
  const args = ['--import', './register.mjs', '--input-type=module', '-e', program];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, { cwd });
  expect(stdout).toContain('200');
  expect(['parser', 'faker'].filter((name) => stderr.includes(`${name} `))).toEqual(expected);
});
