import { describe, expect, test } from 'vitest';
import { call } from '../support/client.js';
import { errorsOfMapping } from '../support/config.js';
import { serve, serveMocks, upstream } from '../support/servers.js';

const named = (id, mock) => ({ id, response: {}, ...mock });

describe('among mocks that match', () => {
  test.for([
    ['the active scenario', { path: '/*', scenario: 'on' }, { path: '/a/b', priority: 9 }],
    ['priority', { path: '/*', priority: 1 }, { path: '/a/b' }],
    ['an exact path', { path: '/a/b' }, { path: '/a/{x}', method: 'GET', queries: { q: 1 } }],
    ['a parameter', { path: '/{x}/{y}' }, { path: '/a/*' }],
    ['a wildcard', { path: '/*' }, { 'path-regex': '^/a/b$' }],
    ['more literal segments', { path: '/a/{y}' }, { path: '/{x}/{y}', queries: { q: 1 } }],
    ['more filters', { path: '/a/b', queries: { q: 1 } }, { path: '/a/b' }],
    ['a method', { path: '/a/b', method: ['POST', 'GET'] }, { path: '/a/b' }],
    ['a narrower parameter', { path: '/a/{y:[a-z]}' }, { path: '/a/{y}' }],
  ])('%s wins over file order', async ([, winner, loser]) => {
    const { url } = await serve({ mocks: [named('loser', loser), named('winner', winner)] });
    const headers = { 'X-Mockover-Scenario': 'on' };
    expect((await call(`${url}/a/b?q=1`, { headers })).mock).toBe('winner');
  });

  test('the first of equals wins, and a disabled one never', async () => {
    const { url } = await serveMocks(
      named('off', { path: '/{a}', enabled: false }),
      named('first', { path: '/{b}' }),
      named('second', { path: '/:c' }),
    );
    expect((await call(`${url}/x`)).mock).toBe('first');
  });
});

test('a failed filter hands on to the same path, then to wider ones, then upstream', async () => {
  const { url } = await serve({
    to: (await upstream()).url,
    mocks: [
      named('one', { path: '/u/7', queries: { q: 1 } }),
      named('two', { path: '/u/7', queries: { q: 2 } }),
      named('parameter', { path: '/u/{id}', queries: { q: 3 } }),
      named('wildcard', { path: '/*', queries: { q: 4 } }),
    ],
  });
  const answers = await Promise.all([1, 2, 3, 4, 5].map((q) => call(`${url}/u/7?q=${q}`)));
  expect(answers.map(({ mock, servedBy }) => mock ?? servedBy)).toEqual([
    'one',
    'two',
    'parameter',
    'wildcard',
    'upstream',
  ]);
});

test('a GET mock answers HEAD, unless HEAD has its own', async () => {
  const { url } = await serveMocks(
    { method: 'GET', path: '/{x}', response: { raw: 'four' } },
    { method: 'HEAD', path: '/{x:int}', response: {} },
  );
  const head = await call(`${url}/a`, { method: 'HEAD' });
  expect([head.mock, head.headers['content-length'], head.text]).toEqual(['get-x', '4', '']);
  expect((await call(`${url}/1`, { method: 'HEAD' })).mock).toBe('head-x');
});

test('ids come from the method and the path, and are numbered where they repeat', async () => {
  const paths = ['/users/{id:int}', '/users/:id', '/', '/files/*', '/Café'];
  const { app } = await serveMocks(...paths.map((path) => ({ method: 'GET', path, response: {} })));
  expect(app.prepared.mappings[0].baseline.table.mocks.map(({ id }) => id).sort()).toEqual([
    'get-cafe',
    'get-files-all',
    'get-root',
    'get-users-id',
    'get-users-id-2',
  ]);
});

describe('scenarios', () => {
  const mocks = ['empty', 'outage'].map((scenario) => named(scenario, { path: '/', scenario }));

  test('are off until chosen, by the config or by one request', async () => {
    expect((await call((await serve({ mocks })).url)).status).toBe(404);
    const { url } = await serve({ mocks }, { scenario: 'empty' });
    expect((await call(url, { headers: { 'X-Mockover-Scenario': 'outage' } })).mock).toBe('outage');
    expect((await call(url)).mock).toBe('empty');
  });

  test('a misspelt one is pointed out', async () => {
    expect((await errorsOfMapping({ mocks }, { scenario: 'outgae' })).join()).toContain(
      'Did you mean "outage"?',
    );
    const { url, notes } = await serve({ mocks });
    await call(url, { headers: { 'X-Mockover-Scenario': 'emtpy' } });
    expect(notes()).toEqual(['this mapping has no scenario "emtpy". Did you mean "empty"?']);
  });
});

describe('several responses', () => {
  async function statuses(count, pick, responses, settings) {
    const to = (await upstream()).url;
    const { url } = await serve({ to, mocks: [{ path: '/', pick, responses }] }, settings);
    const seen = [];
    while (seen.length < count) seen.push((await call(url)).status);
    return seen;
  }

  test('a sequence fails twice and then goes through for good', async () => {
    const responses = [{ weight: 2, code: 503 }, { forward: true }];
    expect(await statuses(5, 'sequence', responses)).toEqual([503, 503, 200, 200, 200]);
  });

  test('a cycle starts again', async () => {
    expect(await statuses(5, 'cycle', [{ code: 201 }, { code: 202 }])).toEqual([
      201, 202, 201, 202, 201,
    ]);
  });

  test('a random pick follows the weights, and repeats under a seed', async () => {
    const responses = [{ weight: 9 }, { weight: 1, code: 503 }, { weight: 0, code: 500 }];
    const draw = (seed) => statuses(200, 'random', responses, { seed });
    const first = await draw(7);
    expect(new Set(first)).toEqual(new Set([200, 503]));
    expect(Math.abs(first.filter((code) => code === 503).length - 20)).toBeLessThan(12);
    expect(await draw(7)).toEqual(first);
    expect(await draw(8)).not.toEqual(first);
  });
});
