import { expect, test } from 'vitest';
import { Place } from '../../src/config/place.js';
import { Problems } from '../../src/config/problems.js';
import { canonicalPath } from '../../src/matching/canonical-path.js';
import { compilePath, compilePathRegex } from '../../src/matching/path-pattern.js';
import { call } from '../support/client.js';
import { serve, serveMocks, upstream } from '../support/servers.js';

const place = new Place({ name: 'test', folder: '.' }, new Problems());
const UUID = '123e4567-e89b-12d3-a456-426614174000';

test.for([
  ['/users', '/users/', {}],
  ['/users/', '/users', {}],
  ['/users', '/Users', undefined],
  ['/', '/', {}],
  ['/users/{id}', '/users/7', { id: '7' }],
  ['/users/:user-id', '/users/7', { 'user-id': '7' }],
  ['/users/{id}', '/users/', undefined],
  ['/users/{id}', '/users/7/posts', undefined],
  ['/f/:id', '/f/a%2Fb', { id: 'a/b' }],
  ['/f/:id', '/f/%2520+%C3%A9', { id: '%20+é' }],
  ['/files/{name}.json', '/files/a.b.json', { name: 'a.b' }],
  ['/n/{id:int}', '/n/-12', { id: '-12' }],
  ['/n/{id:int}', '/n/1.5', undefined],
  ['/n/{id:number}', '/n/1.5', { id: '1.5' }],
  ['/n/{id:uuid}', `/n/${UUID}`, { id: UUID }],
  ['/n/{id:date}', '/n/2024-02-29', { id: '2024-02-29' }],
  ['/n/{id:date}', '/n/2024-04-31', undefined],
  ['/n/{id:boolean}', '/n/trueish', undefined],
  ['/n/{id:[a-z]{2}}', '/n/ab', { id: 'ab' }],
  ['/n/{id:a|b}', '/n/ab', undefined],
  ['/n/{rest:.*}', '/n/a/b', { rest: 'a/b' }],
  ['/a/*', '/a/b/c', { '*': 'b/c' }],
  ['/a/*', '/a', { '*': '' }],
  ['/a/*', '/ab', undefined],
  ['/a/{rest*}', '/a/b/c', { rest: 'b/c' }],
  ['/users:batchGet', '/users:batchGet', {}],
  ['/users:batchGet', '/users:batchDelete', undefined],
  ['/items/{id}:approve', '/items/7%3Aapprove', { id: '7' }],
  ['/items/{id}:approve', '/items/7:reject', undefined],
  ['/café/a b', '/caf%C3%A9/a%20b', {}],
  ['/a[0]/100%', '/a%5B0%5D/100%25', {}],
  [/^\/v(?<version>\d)\/.+\.png$/, '/v2/a/b.png', { version: '2' }],
])('%s against %s gives %j', ([written, path, params]) => {
  const pattern =
    typeof written === 'string' ? compilePath(written, place) : compilePathRegex(written);
  expect(pattern.match(canonicalPath(path))).toEqual(params);
});

test('a 2,000-character parameter matches its mock, and never reaches the real API', async () => {
  const api = await upstream();
  const { url } = await serve({
    to: api.url,
    mocks: [{ method: 'DELETE', path: '/t/{token}', response: {} }],
  });
  expect((await call(`${url}/t/${'x'.repeat(2000)}`, { method: 'DELETE' })).servedBy).toBe('mock');
});

test.for([
  ['strict', 'strict'],
  ['fallback', 'upstream'],
])('a malformed escape is unmocked in %s mode', async ([mode, servedBy]) => {
  const { url } = await serve({
    to: (await upstream()).url,
    mode,
    mocks: [{ path: '/a/{x}', response: {} }],
  });
  expect((await call(`${url}/a/%zz`)).servedBy).toBe(servedBy);
});

test('"ignore-case" takes a path in any letter case, and keeps the case of its parameters', async () => {
  const response = { template: '{{params.id}}' };
  const { url } = await serveMocks(
    { id: 'any', path: '/Users/{id}', 'ignore-case': true, response },
    { id: 'exact', path: '/users/me', response },
    { id: 'regex', 'path-regex': '^/a+$', 'ignore-case': true, response },
  );
  const answers = await Promise.all(
    ['/USERS/Ada', '/users/me', '/users/ME', '/aA'].map((path) => call(url + path)),
  );
  expect(answers.map(({ mock, text }) => `${mock} ${text}`)).toEqual([
    'any Ada',
    'exact ',
    'any ME',
    'regex ',
  ]);
});
