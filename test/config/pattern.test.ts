import { describe, expect, test } from 'vitest';
import { userRegExp } from '../../src/config/pattern.js';
import { call, postJson } from '../support/client.js';
import { serveMocks } from '../support/servers.js';

const ENDLESS = `${'a'.repeat(60)}!`;
const ok = { response: { raw: 'ok' } };

describe('a pattern that backtracks without end is stopped, and the server goes on', () => {
  test.for([
    ['a filter', { path: '/a', queries: { q: { regex: '^(a+)+$' } } }, `/a?q=${ENDLESS}`],
    ['a path-regex', { 'path-regex': '^/(a|aa)+$', 'ignore-case': true }, `/${ENDLESS}`],
    ['a parameter', { path: '/{id:(a*)*b}' }, `/${ENDLESS}`],
    ['a when', { path: '/a', when: "query.q matches '^(a?)*(\\\\w+\\\\s?)*$'" }, `/a?q=${ENDLESS}`],
    ['a glob', { path: '/a', queries: { q: { glob: '*a'.repeat(20) } } }, `/a?q=${ENDLESS}`],
  ])('in %s', async ([, mock, target]) => {
    const { url } = await serveMocks({ id: 'slow', ...mock, ...ok }, { path: '/ok/ok', ...ok });
    const answer = await call(url + target);
    expect(answer.status).toBe(500);
    expect(answer.json().message).toMatch(
      /^The mock slow failed: the pattern \/.+\/ was stopped after 1 s\. Rewrite it/,
    );
    expect((await call(`${url}/ok/ok`)).text).toBe('ok');
  });

  test('in a JSON Schema', async () => {
    const schema = { properties: { name: { type: 'string', pattern: '^(a+)+$' } } };
    const { url } = await serveMocks({ path: '/', validate: { body: schema }, ...ok });
    expect((await postJson(url, { name: ENDLESS })).json().message).toContain('was stopped');
    expect((await postJson(url, { name: 'a'.repeat(60) })).text).toBe('ok');
  });
});

test('a watched pattern matches, captures and replaces as any other', () => {
  const pattern = userRegExp('(?<word>(?:a|b)+)-(\\d)', 'g');
  const text = `${'x'.repeat(100)}abba-1 b-2`;
  expect(text.replace(pattern, '$2$<word>')).toBe(`${'x'.repeat(100)}1abba 2b`);
  expect([...text.matchAll(pattern)].map(({ groups }) => groups.word)).toEqual(['abba', 'b']);
});

test('a pattern that cannot backtrack far pays for no watch', () => {
  const isPlain = (source) => userRegExp(source).constructor === RegExp;
  expect(['^Bearer ', 'admin|root', '^\\d+$', '^[(a+)+]$'].filter(isPlain)).toHaveLength(4);
  expect(['(a+)+', '^(a|b)*$', '^(a)\\1$', 'a.*b', '^.*a.*$'].filter(isPlain)).toEqual([]);
});
