import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { prepare } from '../../src/app/prepare.js';
import { call, post } from '../support/client.js';
import { errorOfMock, errorsIn, prepareFiles } from '../support/config.js';
import { folderWith, serve, upstream } from '../support/servers.js';

const MAPPING = 'mappings:\n  - from: localhost:0\n';
const answering = (json) => `${MAPPING}    mocks: [{path: /a, response: {json: ${json}}}]\n`;
const nested = (depth, open, core, close) => open.repeat(depth) + core + close.repeat(depth);

/** Each anchor holds nine of the one before. */
function aliasesOf(first, levels) {
  const line = (_, at) => `x-${at + 1}: &a${at + 1} [${Array(9).fill(`*a${at}`)}]\n`;
  const lines = Array.from({ length: levels }, line).join('');
  return `x-0: &a0 ${first}\n${lines}${answering(`*a${levels}`)}`;
}

describe('a config', () => {
  test('may nest 400 levels deep', async () => {
    const { mappings } = await prepareFiles(answering(nested(400, '{a: ', '1', '}')));
    expect(mappings[0].baseline.table.mocks).toHaveLength(1);
  });

  test.for([501, 20_000])('is refused with its place at %i levels', async (depth) => {
    expect(await errorsIn(answering(nested(depth, '[', '', ']')))).toEqual([
      expect.stringMatching(/^mockover.yaml:3:\d+ this nests more than 500 levels deep\./),
    ]);
  });

  test('is refused where its aliases make it too large', async () => {
    expect(await errorsIn(aliasesOf('x'.repeat(100_000), 4))).toEqual([
      expect.stringMatching(/^mockover.yaml:4:\d+ with its aliases written out, .* 32 MB here/),
    ]);
  });

  test('is refused when an anchor is repeated without measure', async () => {
    expect(await errorsIn(aliasesOf('x', 6))).toEqual([
      expect.stringContaining('an anchor is repeated over 100,000 times'),
    ]);
  });

  test('may pass 32 MB as JSON, but not as YAML', async () => {
    const raw = 'x'.repeat(33 * 1024 * 1024);
    expect(await errorsIn(answering(raw))).toEqual([expect.stringContaining('is over 32 MB')]);
    const mocks = [{ path: '/a', response: { raw } }];
    const { mappings } = await prepareFiles(
      JSON.stringify({ mappings: [{ from: 'localhost:0', mocks }] }),
    );
    expect(mappings[0].baseline.table.mocks).toHaveLength(1);
  });

  test('is not read past 400 MB', async () => {
    const source = join(folderWith({ 'huge.json': '' }), 'huge.json');
    truncateSync(source, 401 * 1024 * 1024);
    await expect(prepare({ source })).rejects.toThrow('it is over 400 MB');
  });

  test('with a mistake in each of many mocks shows the first 50', async () => {
    const mocks = Array.from({ length: 60 }, (_, at) => ({ path: `/${at}`, respons: {} }));
    const error = await prepare({ source: { mappings: [{ from: 'localhost:0', mocks }] } }).catch(
      (thrown) => thrown,
    );
    expect(error.message.match(/unknown key/g)).toHaveLength(50);
    expect(error.message).toMatch(/…and 10 more\.$/);
  });

  test('says so when a template or a "when" nests too deep', async () => {
    const template = nested(501, '{{#if true}}', 'x', '{{/if}}');
    expect(await errorOfMock({ path: '/', response: { template } })).toContain('over 500 blocks');
    for (const when of [nested(20_000, '(', '1', ')'), `1${' && 1'.repeat(20_000)}`]) {
      expect(await errorOfMock({ path: '/', when, response: {} })).toContain('nests too deep');
    }
  });
});

describe('a request body that nests too deep', () => {
  const mocks = [
    { path: '/filter', body: { contains: 'a' }, response: { raw: 'mock' } },
    { path: '/echo', response: { json: { got: '{{body}}' } } },
  ];

  test.for([
    ['application/json', '{"a":', '}'],
    ['text/plain', '{"a":', '}'],
    ['application/yaml', '{a: ', '}'],
    ['text/xml', '<a><b/>', '</a>'],
  ])('as %s is forwarded whole, or refused', async ([type, open, close]) => {
    const api = await upstream();
    const { url } = await serve({ to: api.url, mocks });
    const send = (path, depth) =>
      post(url + path, nested(depth, open, '1', close), { 'Content-Type': type });

    const refused = await send('/echo', 5000);
    expect([refused.status, refused.json().message]).toEqual([
      413,
      "The mock needs the request's body, which nests more than 500 levels deep. Send a flatter one.",
    ]);
    expect((await send('/filter', 5000)).text).toBe('real');
    expect(String(await api.seen[0].body)).toBe(nested(5000, open, '1', close));
    expect([(await send('/filter', 499)).text, (await send('/echo', 499)).status]).toEqual([
      'mock',
      200,
    ]);
  });

  test.for([
    ['text/plain', `[start] ${'\x1b[31ma '.repeat(600)}`],
    ['application/json', JSON.stringify({ a: '["{'.repeat(600) })],
    ['text/xml', `<a><![CDATA[${'<br>'.repeat(600)}]]></a>`],
  ])('is not %s with brackets in its text', async ([type, body]) => {
    const { url } = await serve({ mocks });
    const answer = await call(`${url}/filter`, {
      method: 'POST',
      body,
      headers: { 'Content-Type': type },
    });
    expect(answer.text).toBe('mock');
  });
});

test("a pattern that backtracks on its schema's own example does not hang the server", async () => {
  const example = `${'a'.repeat(60)}!`;
  const schema = { type: 'string', pattern: '^([a-z]+ ?)+$', example };
  const content = { 'application/json': { schema: { properties: { name: schema } } } };
  const responses = { 200: { description: '', content } };
  const spec = { openapi: '3.0.0', paths: { '/a': { get: { responses } } } };
  const folder = folderWith({ 'api.json': JSON.stringify(spec) });
  const { url } = await serve({ include: join(folder, 'api.json') });
  expect((await call(`${url}/a`)).json()).toEqual({ name: example });
});
