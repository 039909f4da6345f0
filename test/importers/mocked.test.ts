import { describe, expect, test } from 'vitest';
import { call, post } from '../support/client.js';
import { serveForeign, serveImported, translate } from './support.js';

const check = (type, name, ...values) => ({ type, with: { name, values } });
const answer = (body, more) => ({
  response: { status: 200, headers: { 'Content-Type': 'text/plain' }, body, ...more },
});
const route = (path, ...conditions) => ({ path, methods: ['GET', 'POST'], conditions });
const PLAIN = { code: 200, headers: { 'Content-Type': 'text/plain' } };

test('options give the port and the delay, and never widen who may call', async () => {
  const options = {
    address: '0.0.0.0',
    port: 4010,
    enable_cors: true,
    min_response_delay_ms: 5,
    max_response_delay_ms: 9,
  };
  const { config, warnings } = await translate({
    'm.yml': { options, routes: [route('/a/{*rest}', answer('hi'))] },
  });
  expect(config).toEqual({
    mappings: [
      {
        from: 'http://localhost:4010',
        mocks: [
          {
            method: ['GET', 'POST'],
            path: '/a/{rest*}',
            response: { ...PLAIN, delay: '5ms..9ms', raw: 'hi' },
          },
        ],
      },
    ],
  });
  expect(warnings).toEqual([
    expect.stringContaining('--listen 0.0.0.0'),
    expect.stringContaining("--cors-origin '*'"),
  ]);
});

test.for([
  [check('PathParam', 'id', 1, 'a'), 'params.id == 1 || params.id == "a"'],
  [check('HeaderContains', 'X-Key', 'a'), 'header["x-key"] contains "a"'],
  [
    { and: [check('QueryContains', 'q', 'a', 'b'), check('BodyContains', undefined, '"')] },
    '(query.q contains "a" || query.q contains "b") && rawBody contains "\\""',
  ],
  [{ or: [] }, 'false'],
])('the condition %j is %s', async ([condition, when]) => {
  const { mocks } = await translate({
    'm.yml': { routes: [route('/:id', { ...condition, ...answer('a') })] },
  });
  expect(mocks[0].responses).toEqual([
    { when, ...PLAIN, raw: 'a' },
    { code: 404, raw: 'Unable to select response for input' },
  ]);
});

describe.for([serveForeign, serveImported])('requests, by %o', (serve) => {
  test('get the first condition that holds, each kind of body, or the real API', async () => {
    const either = { or: [check('PathParam', 'id', 7), check('BodyContains', undefined, 'seven')] };
    const routes = [
      route(
        '/items/{id}',
        { ...either, ...answer({ include: 'data/a.txt' }) },
        { ...check('QueryContains', 'q', 'raw'), ...answer('{{x}}') },
      ),
      route('/items/bytes', answer([0, 255], { headers: null })),
      route('/typo', { ...check('HeaderContain', 'a', 'b'), ...answer('a') }),
    ];
    const { url } = await serve({ 'm.yml': { routes }, 'data/a.txt': 'included' });
    expect((await call(`${url}/items/07`)).text).toBe('included');
    expect((await post(`${url}/items/1`, 'lucky seven')).text).toBe('included');
    expect((await call(`${url}/items/1?q=very-raw`)).text).toBe('{{x}}');
    expect(await call(`${url}/items/1`)).toMatchObject({ status: 404, servedBy: 'mock' });
    expect(await call(`${url}/items/bytes`)).toMatchObject({
      bytes: Buffer.from([0, 255]),
      headers: { 'content-type': 'application/octet-stream' },
    });
    const refused = await call(`${url}/typo`);
    expect([refused.status, refused.json().message]).toEqual([
      501,
      expect.stringContaining('Did you mean "HeaderContains"?'),
    ]);
    expect((await call(`${url}/other`)).text).toBe('real');
  });
});
