import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { begin, call, post, postJson } from '../support/client.js';
import { folderWith, run, serve, upstream } from '../support/servers.js';
import { mockWith, serveGraphql } from './graphql-support.js';

const resolvers = { 'Query.hello': 'Hello {{args.name}}' };
const JSON_BODY = { 'Content-Type': 'application/json' };
const STRICT = {
  ...JSON_BODY,
  Accept: 'application/graphql-response+json, application/json;q=0.9',
};

test('a query comes as JSON, as application/graphql or in the URL', async () => {
  const { endpoint } = await serveGraphql(
    { resolvers },
    { code: 202, headers: { 'X-Own': 'yes' } },
  );
  const query = 'query A { count } query B($n: String) { hello(name: $n) }';
  const search = new URLSearchParams({ query, operationName: 'B', variables: '{"n": "you"}' });
  for (const answer of [
    await postJson(endpoint, { query, operationName: 'B', variables: { n: 'you' } }),
    await post(endpoint, '{ hello }', { 'Content-Type': 'application/graphql' }),
    await call(`${endpoint}?${search}`),
  ]) {
    expect(answer.json()).toEqual({ data: { hello: 'Hello you' } });
    expect(answer).toMatchObject({ status: 202, mock: 'api', headers: { 'x-own': 'yes' } });
  }
});

test.for([
  ['{"query": "{ hello"}', 200, 'Syntax Error'],
  ['{"query": "{ helo }"}', 200, 'Did you mean "hello"?'],
  ['{"query": "query ($id: ID!) { user(id: $id) { id } }"}', 200, 'was not provided'],
  ['{"query": "query A { count } query B { count }"}', 200, 'Name one in "operationName"'],
  ['{"query": "query Cart { count }", "operationName": "Crat"}', 200, 'Did you mean "Cart"?'],
  ['{"query": "subscription { tick }"}', 200, 'A subscription needs a WebSocket'],
  ['{"extensions": {"persistedQuery": {}}}', 200, 'PersistedQueryNotSupported'],
  ['{"query": ', 400, 'not valid JSON'],
  ['{"query": 5}', 400, 'no "query" text'],
  ['', 400, 'no "query" text'],
  ['null', 400, 'must be a JSON object'],
  ['{"query": "{ count }", "variables": [1]}', 400, '"variables" must be a JSON object'],
  ['{"query": "{ count }", "operationName": 1}', 400, '"operationName" must be a text'],
  ['[]', 400, 'A batch takes 1 to 100 operations'],
])('%s is %i, and 400 under the newer media type', async ([body, status, message]) => {
  const { endpoint } = await serveGraphql();
  const [plain, strict] = [
    await post(endpoint, body, JSON_BODY),
    await post(endpoint, body, STRICT),
  ];
  expect([plain.status, strict.status]).toEqual([status, 400]);
  expect(plain.json()).toEqual({
    errors: [expect.objectContaining({ message: expect.stringContaining(message) })],
  });
  expect(plain.headers['content-type']).toMatch(/^application\/json/);
  expect(strict.headers['content-type']).toMatch(/^application\/graphql-response\+json/);
});

test("a field's error leaves the status at 200", async () => {
  const { endpoint } = await serveGraphql({ resolvers: { 'Query.count': { error: 'No' } } });
  expect((await post(endpoint, '{"query": "{ count }"}', STRICT)).status).toBe(200);
});

test('a mutation by GET, another method and another type of body are refused', async () => {
  const { endpoint } = await serveGraphql();
  const answers = [
    await call(`${endpoint}?query=mutation%7Bbump%7D`),
    await call(endpoint, { method: 'PUT' }),
    await post(endpoint, 'count', { 'Content-Type': 'text/plain' }),
  ];
  expect(answers.map((one) => [one.status, one.headers.allow, one.json().errors.length])).toEqual([
    [405, 'POST', 1],
    [405, 'GET, POST', 1],
    [415, undefined, 1],
  ]);
});

test('a batch runs in order, and each operation sees itself as the body', async () => {
  const { endpoint } = await serveGraphql({
    resolvers: {
      'Mutation.bump': { state: { increment: 'n' }, delay: '10ms', json: 0 },
      'Query.hello': { when: 'graphql.operation == "Second"', template: "n={{counter 'n'}}" },
    },
  });
  const batch = [{ query: 'mutation { bump }' }, { query: 'query Second { hello }' }, 5];
  expect((await postJson(endpoint, batch)).json()).toEqual([
    { data: { bump: 0 } },
    { data: { hello: 'n=1' } },
    { errors: [{ message: 'The body must be a JSON object with a "query".' }] },
  ]);
});

test('with a filter, one operation is mocked and the others go upstream', async () => {
  const api = await upstream();
  const { url } = await serve({
    to: api.url,
    mocks: [{ ...mockWith({ resolvers }), graphql: 'Hi' }],
  });
  const ask = async (query) => (await postJson(`${url}/graphql`, { query })).text;
  expect(await ask('query Hi { hello }')).toBe('{"data":{"hello":"Hello you"}}');
  expect(await ask('query Other { hello }')).toBe('real');
});

test('when the client leaves, the mutations after the waiting one do not run', async () => {
  const { endpoint, ask, events } = await serveGraphql({
    resolvers: {
      'Mutation.bump': { state: { increment: 'n' }, delay: '1h' },
      'Query.count': { json: "{{counter 'n'}}" },
    },
  });
  const count = async () => (await ask('{ count }')).data.count;
  const request = begin(endpoint, { method: 'POST' }).end(
    '{"query": "mutation { a: bump b: bump }"}',
  );
  await expect.poll(count).toBe(1);
  request.destroy();
  await expect.poll(() => events.exchanges.some(({ code }) => code !== 200)).toBe(true);
  expect(await count()).toBe(1);
});

test('schema files extend each other, and an edit to one reloads', async () => {
  const folder = folderWith({
    'a.graphql': '\ufefftype Query {\r\n a: Int }',
    'b.graphql': 'extend type Query { b: Int }',
    'mockover.yaml': `mappings:
      - from: http://localhost:0
        mocks: [{path: /, response: {graphql: {schema-file: [a.graphql, b.graphql]}}}]`,
  });
  const { url } = await run(join(folder, 'mockover.yaml'), { watch: true });
  const errorsOf = async (query) => (await postJson(`${url}/`, { query })).json().errors;
  expect(await errorsOf('{ a b }')).toBeUndefined();
  writeFileSync(join(folder, 'b.graphql'), 'extend type Query { c: Int }');
  await expect.poll(() => errorsOf('{ a c }')).toBeUndefined();
});
