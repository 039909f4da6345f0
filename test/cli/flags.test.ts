import { join } from 'node:path';
import { expect, test } from 'vitest';
import { prepare } from '../../src/app/prepare.js';
import { recipeOf } from '../../src/cli/flags.js';
import { parseMockFlag } from '../../src/cli/mock-flag.js';
import { formatAddress } from '../../src/config/address.js';
import { Place } from '../../src/config/place.js';
import { Problems } from '../../src/config/problems.js';
import { folderWith } from '../support/servers.js';

test.for([
  [
    'GET /cart 500 delay=2s',
    { method: ['GET'], path: '/cart', response: { code: '500', delay: '2s' } },
  ],
  ['/users @my users.json', { path: '/users', response: { file: 'my users.json' } }],
  [
    'put,POST /a {"b": "c d=e"} delay=1s',
    { method: ['put', 'POST'], path: '/a', response: { json: { b: 'c d=e' }, delay: '1s' } },
  ],
  ['/a 404 Error number 500', { path: '/a', response: { code: '404', raw: 'Error number 500' } }],
  ['/a patch={"b": 1}', { path: '/a', response: { patch: { b: 1 } } }],
  ['/a throttle=1kb/s', { path: '/a', response: { throttle: '1kb/s', forward: true } }],
  [
    '/a forward 503 header=Retry-After:5',
    { path: '/a', response: { forward: true, code: '503', headers: { 'Retry-After': ['5'] } } },
  ],
  ['DELETE /a', { method: ['DELETE'], path: '/a', response: {} }],
])("--mock '%s' is a mock", ([text, mock]) => {
  const problems = new Problems();
  expect(parseMockFlag(text, new Place({ name: '--mock', folder: '.' }, problems), true)).toEqual(
    mock,
  );
  expect(problems.errors).toEqual([]);
});

test('a setting without its = is a body, with a warning', async () => {
  const { warnings } = await prepare(recipeOf(undefined, { mock: ['/a 500 delay 2s'] }));
  expect(warnings.map(({ message }) => message)).toEqual([
    '"delay 2s" is sent as the body. For the setting, write delay=2s.',
  ]);
});

const FILE = `seed: 1
mappings:
  - {from: "http://a.test:1", to: "https://old.example.com", mocks: [{path: /x, priority: 9, response: {}}]}
  - {from: "http://b.test:1"}
  - {from: "http://c.test:2"}`;

const withFlags = (flags, text = FILE) =>
  prepare(recipeOf(join(folderWith({ 'm.yaml': text }), 'm.yaml'), flags));

async function mappingsWith(flags, text) {
  return (await withFlags(flags, text)).mappings.map(({ config: { value }, mode }) =>
    [formatAddress(value.from), value.to && formatAddress(value.to), mode]
      .filter(Boolean)
      .join(' '),
  );
}

test('--port moves the first mapping and those that share its port', async () => {
  expect(await mappingsWith({ port: '9', mode: 'STRICT' })).toEqual([
    'http://a.test:9 https://old.example.com strict',
    'http://b.test:9 strict',
    'http://c.test:2 strict',
  ]);
});

test("--to alone applies to the file's mappings", async () => {
  const mappings = await mappingsWith({ to: ['new.example.com'] });
  expect(mappings.map((one) => one.replace(/^\S+ /, ''))).toEqual(
    Array(3).fill('https://new.example.com fallback'),
  );
});

test('a pair changes the mapping that it names, or adds one', async () => {
  expect((await mappingsWith({ from: ['c.test:2', '3'], to: ['4', '5'] })).slice(2)).toEqual([
    'http://c.test:2 http://localhost:4 fallback',
    'http://localhost:3 http://localhost:5 fallback',
  ]);
});

test('--from places a file that holds only mocks', async () => {
  expect(await mappingsWith({ from: ['8'] }, '- {path: /x, response: {}}')).toEqual([
    'http://localhost:8 strict',
  ]);
});

test("flags override the file's settings and mocks", async () => {
  const flags = { seed: '2', listen: ['::'], proxy: 'corp:8080', adminPort: '5', mock: ['/* 500'] };
  const { config, mappings } = await withFlags(flags);
  expect(config.value).toEqual({
    seed: 2n,
    listen: ['::'],
    proxy: 'http://corp:8080',
    admin: { port: 5 },
  });
  expect(mappings[0].baseline.table.mocks.map(({ id }) => id)).toEqual(['all', 'x']);
});
