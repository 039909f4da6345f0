import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { call } from '../support/client.js';
import { mockover, serving } from '../support/command.js';
import { folderWith, serve } from '../support/servers.js';
import { EXACT, QUOTA, rush } from './quota.js';

const mocks = [
  { path: '/add', state: { increment: 'n' }, response: { json: '{{state.n}}' } },
  { path: '/all', response: { json: '{{state}}' } },
  { path: '/plain', response: {} },
];
const config = JSON.stringify({
  state: { file: 'state.json' },
  mappings: [
    {
      from: 'http://localhost:0',
      mocks: [
        ...mocks,
        { path: '/fill', state: { set: { bulk: 'x'.repeat(500_000) } }, response: {} },
      ],
    },
  ],
});

test('kill -9 in the midst of writes loses no acknowledged change', async () => {
  const cwd = folderWith({ 'mockover.json': config });
  let acknowledged = 0;
  for (const goal of [7, 30, 55, 55]) {
    const { url, child, ended } = await serving(['--no-watch'], { cwd });
    await call(`${url}/fill`);
    expect((await call(`${url}/all`)).json().n ?? 0).toBeGreaterThanOrEqual(acknowledged);
    expect(readdirSync(cwd).sort()).toEqual(['mockover.json', 'state.json']);
    const client = async () => {
      for (;;) {
        const count = (await call(`${url}/add`)).json();
        acknowledged = Math.max(acknowledged, count);
        if (acknowledged >= goal) child.kill('SIGKILL');
      }
    };
    await Promise.allSettled(Array.from({ length: 5 }, client));
    await ended;
  }
  expect(acknowledged).toBeGreaterThan(55);
});

test('format 1 opens whole', async () => {
  const text = `{"format": 1, "entries": [
  {"kind":"value","name":"user","value":{"id":9007199254740993}},
  {"kind":"value","name":"token","expires":1000,"value":"old"},
  {"kind":"value","name":"plan","deleted":true},
  {"kind":"counter","name":"n","value":4},
  {"scope":"suite","kind":"list","name":"queue","value":["a"]},
  {"kind":"collection","name":"/users","value":{"items":[{"id":2}],"lastId":3}}
]}
`;
  const file = join(folderWith({ 'state.json': text }), 'state.json');
  const { url } = await serve(
    { mocks, resources: [{ path: '/users' }] },
    { state: { file, values: { plan: 'free' } } },
  );
  expect((await call(`${url}/all`)).text).toBe('{"user":{"id":9007199254740993},"n":4}');
  expect((await call(`${url}/all`, { headers: { 'X-Mockover-Scope': 'suite' } })).json()).toEqual({
    plan: 'free',
    queue: ['a'],
  });
  expect((await call(`${url}/users`)).json()).toEqual([{ id: 2 }]);
  await call(`${url}/add`);
  expect(readFileSync(file, 'utf8')).toBe(
    text.replace('"value":4', '"value":5').replace(/.*"token".*\n/, ''),
  );
});

test.for([
  ['{"format": 1, "entries": [{"kind"', 'is damaged ('],
  ['', 'is damaged ('],
  [
    '{"format": 1, "entries": [{"kind": "counter", "name": "n", "value": "x"}]}',
    'is damaged at its entry 1',
  ],
  ['{"name": "my-package"}', 'is not one that Mockover wrote'],
  ['{"format": 2}', 'needs a newer Mockover'],
])('the file %j is reported and kept', async ([text, words]) => {
  const cwd = folderWith({ 'mockover.json': config, 'state.json': text });
  const { code, err } = await mockover(['--no-admin'], { cwd });
  expect([code, readFileSync(join(cwd, 'state.json'), 'utf8')]).toEqual([1, text]);
  expect(err).toContain(words);
});

test('a file that is damaged while in use is not overwritten, and is taken up once mended', async () => {
  const file = join(folderWith(), 'state.json');
  const { url } = await serve({ mocks }, { state: { file } });
  await call(`${url}/add`);
  const good = readFileSync(file, 'utf8');
  writeFileSync(file, 'oops');
  expect([(await call(`${url}/add`)).status, (await call(`${url}/plain`)).status]).toEqual([
    503, 200,
  ]);
  expect(readFileSync(file, 'utf8')).toBe('oops');
  writeFileSync(file, good.replace('"value":1', '"value":41'));
  expect((await call(`${url}/add`)).json()).toBe(42);
});

test('two processes on one file keep a quota exact', async () => {
  const shared = {
    state: { file: 'state.json' },
    mappings: [{ from: 'http://localhost:0', mocks: QUOTA }],
  };
  const cwd = folderWith({ 'mockover.json': JSON.stringify(shared) });
  const servers = await Promise.all([serving([], { cwd }), serving([], { cwd })]);
  expect(await rush(servers.map(({ url }) => url))).toEqual(EXACT);
});
