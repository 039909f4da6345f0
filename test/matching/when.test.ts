import { describe, expect, test } from 'vitest';
import { call, post, postJson } from '../support/client.js';
import { errorOfMock } from '../support/config.js';
import { serve, serveMocks, upstream } from '../support/servers.js';

const BODY =
  '{"user": {"email": "ada@example.com", "roles": ["admin"]}, "total": 120, "id": 9007199254740993, "note": null}';
const HEADERS = {
  Authorization: 'Bearer abc',
  'X-Api-Version': 'v2',
  Cookie: 'theme=dark; session=s3',
};

async function ask(when) {
  const { url } = await serveMocks({ path: '/orders/{id}', when, response: {} });
  return post(`${url}/orders/7?page=2&tag=a&tag=b&filter[state]=open`, BODY, HEADERS);
}

test.for([
  'header["x-api-version"] == "v2"',
  'header["Authorization"] contains "Bearer"',
  'body.user.email endsWith "@example.com" and method == "POST"',
  'query.page == 2 && query.page == "2" && params.id > 6.5',
  'query.tag == "b" && query.filter.state in ["open", "held"]',
  '"admin" in body.user.roles && body.user.roles.0 == "admin" && len(body.user.roles) == 1',
  'path matches "^/orders/\\d+$" && path.startsWith("/orders")',
  'not query.page == 3 and query.page not in [3, 4]',
  '!header.referer && header.referer == nil && body.note == null',
  'body.id == 9007199254740993 && body.id != 9007199254740992',
  'body.total * 2 - 40 == 200 || false',
  "(query.size ?? 10) == 10 && cookie.theme == 'dark'",
  '"authorization" in header && upper(query.filter.state) == "OPEN"',
  'body.missing != "x"',
  'type(body.user.roles) == "array" && type(body.id) == "number" && type(body.note) == "null"',
  'type(body.user) == "object" && type(body.missing) == nil',
  'body.total == 120 && typedBody.total == nil',
  `body fits '{"required": ["total"]}' && body.missing not fits '{}'`,
  `template("{{add (body 'total') 1}}") > 120 && template("{{method}}!") == "POST!"`,
  `path matches template("/{{pathParam 'id'}}$") && "a" not matches template("{{concat '.'}}")`,
])('%s holds', async (when) => {
  expect((await ask(when)).status).toBe(200);
});

test.for([
  ['header["x-api-version"] == "v1"', 'wants header x-api-version to be "v1", and it is "v2"'],
  ['method == "POST" && body.total < 100', 'wants body total to be below 100, and it is 120'],
  ['body.a.b.c == "x"', 'wants body a.b.c to be "x", and it is missing'],
  ['body.a < 5', 'wants body a to be below 5, and it is missing'],
  ['body.a contains "undefined"', 'wants body a to contain "undefined", and it is missing'],
  ['body.a == body.b', 'wants body a to be body b, and body a is missing and body b is missing'],
  ['header.referer != ""', 'wants header referer to be other than "", and it is missing'],
  ['body.constructor', 'wants body constructor to be set, and it is missing'],
  [`body.total fits '{"type": "string"}'`, 'wants body total to fit its schema, and it is 120'],
  ['!query.page', 'wants query page not to be set, and it is "2"'],
  [
    'params.id == 1 or len(query.tag) > 2',
    'wants path parameter id to be 1 or the length of query tag to be above 2, and path parameter id is "7" and the length of query tag is 2',
  ],
  [
    'header.authorization == "Bearer right"',
    'wants header authorization to be (hidden), and it is (hidden)',
  ],
])('%s misses, and says why', async ([when, reason]) => {
  expect((await ask(when)).json().nearMisses).toEqual([{ id: 'orders-id', reason }]);
});

test.for([
  ['header.x-id == 1', 'Write header["x-id"]'],
  ['qurey.a', 'Did you mean "query"?'],
  ['query.a == open', 'If it is text, write "open"'],
  ['query.a = 1', 'Write "=="'],
  ['query.a query.b', 'not one expression'],
  ['(query.a == 1', 'unclosed ('],
  ['path matches "("', 'valid regular expression'],
  ['process.exit(1)', 'no method "exit"'],
  ['template(query.a)', 'takes one text in quotes'],
  ['template("{{nope}}")', 'unknown helper "nope"'],
  ['body fits query.a', 'needs a JSON Schema in quotes'],
  ['query.a & 1', 'no operator &'],
])('%s is a config error', async ([when, words]) => {
  expect(await errorOfMock({ path: '/', when, response: {} })).toContain(words);
});

describe('on responses', () => {
  const conditional = [
    { when: 'query.error == "timeout"', code: 504 },
    { when: 'body.total > 100', code: 402 },
  ];

  test('the first that holds is sent', async () => {
    const { url } = await serveMocks({ path: '/', responses: [...conditional, { code: 200 }] });
    const answers = [
      postJson(`${url}/?error=timeout`, { total: 200 }),
      postJson(url, { total: 200 }),
      call(url),
    ];
    expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([504, 402, 200]);
  });

  test('if none holds, the mock does not match', async () => {
    const real = await upstream();
    const mocks = [{ path: '/', responses: conditional }];
    expect((await postJson((await serve({ to: real.url, mocks })).url, { total: 1 })).text).toBe(
      'real',
    );
    expect(String(await real.seen[0].body)).toBe('{"total":1}');
    expect((await call((await serve({ mocks })).url)).json().nearMisses[0].reason).toMatch(
      /^has no response for this request \(response 1 wants query error to be "timeout".*; response 2 wants body total/,
    );
  });
});
