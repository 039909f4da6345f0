import { describe, expect, test } from 'vitest';
import { call, postJson } from '../support/client.js';
import { serveForeign, serveImported, translate } from './support.js';

const at = (operator, value) => [{ type: 'path', operator, value }];
const mock = (conditions, action, more) => ({
  enabled: true,
  conditions,
  action: { type: 'mock', ...action },
  ...more,
});
const V1 = {
  id: 'r1',
  match: { method: 'get', operator: 'EM', value: '/a' },
  delay: 5,
  send: { status: '201', body: 'hi' },
};
const V2 = mock(
  at('equals', '/a'),
  { status: 201, body: 'hi', delay: 5 },
  { id: 'r1', method: 'GET' },
);

test.for([{ data: [V1] }, [V1], V1, { data: [V2] }, { rules: [V2] }, V2])(
  '%j is one mock',
  async (file) => {
    const { config, warnings } = await translate({ 'rules.json': file });
    expect([config, warnings]).toEqual([
      {
        mocks: [
          { id: 'r1', method: 'GET', path: '/a', response: { code: 201, delay: 5, raw: 'hi' } },
        ],
      },
      [],
    ]);
  },
);

test('a rule that cannot be read is reported at its place', async () => {
  const rules = [
    mock([{ type: 'grpc_method', value: 'a.B/C' }], { type: 'grpc' }),
    mock(at('regex', '('), {}),
  ];
  const { mocks, warnings } = await translate({ 'rules.json': { rules } });
  expect(mocks).toEqual([]);
  expect(warnings).toEqual([
    expect.stringMatching(/^rules.json:3:5 a gRPC rule comes without its proto.* left out/),
    expect.stringMatching(
      /^rules.json:21:20 value should be a valid regular expression. The rule is left out/,
    ),
  ]);
});

describe.for([serveForeign, serveImported])('requests, by %o', (serve) => {
  test('get the first rule that matches', async () => {
    const rules = [
      mock(at('equals', '/users/off'), { body: 'never' }, { enabled: false }),
      mock(at('template', '/users/:id'), { body: "user {{pathParam 'id'}}", templated: true }),
      mock(at('equals', '/users/me'), { body: 'shadowed' }),
      mock(at('starts_with', '/notes'), { type: 'crud' }),
      mock(at('equals', '/blob'), { blobPath: 'b.txt' }),
      mock(at('equals', '/status'), { status: 99 }),
      mock(at('equals', '/template'), { body: '{{nope}}', templated: true }),
      { match: { method: '*', operator: 'SW', value: '/slow' }, mock: false, delay: 1 },
    ];
    const { url } = await serve({ 'rules.json': { data: rules }, 'b.txt': 'blob' });
    await postJson(`${url}/notes`, { text: 'a' });
    const paths = ['/users/off', '/users/me', '/notes/1', '/blob', '/other'];
    const texts = await Promise.all(paths.map(async (path) => (await call(url + path)).text));
    expect(texts).toEqual(['user off', 'user me', '{"id":1,"text":"a"}', 'blob', 'real']);
    expect([(await call(`${url}/status`)).status, (await call(`${url}/template`)).status]).toEqual([
      501, 501,
    ]);
    expect(await call(`${url}/slow/1`)).toMatchObject({ text: 'real', mock: expect.any(String) });
  });
});
