import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { call, post, postJson } from '../support/client.js';
import { errorOfMock, errorsIn, warningsIn } from '../support/config.js';
import { folderWith, run, serveMocks } from '../support/servers.js';

const USER = {
  type: 'object',
  required: ['name', 'email'],
  additionalProperties: false,
  properties: {
    name: { type: 'string', minLength: 2, example: 'Ada' },
    email: { type: 'string', format: 'email' },
    age: { type: 'integer', minimum: 0, exclusiveMinimum: true },
    id: { type: 'integer' },
    role: { enum: ['admin', 'guest'], nullable: true },
    pets: { type: 'array', items: { required: ['kind'] } },
    pin: { pattern: '^\\d{4}$', 'x-message': 'A PIN has four digits' },
  },
};
const GOOD = { name: 'Ada', email: 'ada@example.com' };

const guarded = (validate) => serveMocks({ path: '/{id}', validate, response: { code: 201 } });

test('lists every failing field of every part', async () => {
  const { url } = await guarded({
    body: USER,
    query: { properties: { page: { type: 'integer', minimum: 1 } } },
    headers: { required: ['X-Tenant'] },
    params: { properties: { id: { type: 'integer' } } },
    code: 422,
  });
  const answer = await postJson(`${url}/x?page=0`, {
    name: 'A',
    age: 0,
    role: 'x',
    pets: [{}],
    pin: '1',
    more: 1,
  });
  expect([answer.status, answer.servedBy]).toEqual([422, 'mock']);
  expect(answer.json().errors.map((one) => Object.values(one).join(' | '))).toEqual([
    'params | id | type | path parameter id must be integer',
    'query | page | minimum | query page must be >= 1',
    'headers | x-tenant | required | header x-tenant is missing',
    'body | email | required | body field email is missing',
    'body | more | additionalProperties | body field more is not allowed',
    'body | name | minLength | body field name must not have fewer than 2 characters',
    'body | age | exclusiveMinimum | body field age must be > 0',
    'body | role | enum | body field role must be one of admin, guest',
    'body | pets.0.kind | required | body field pets.0.kind is missing',
    'body | pin | pattern | A PIN has four digits',
  ]);
  const body = '{"name": "Ada", "email": "a@example.com", "role": null, "id": 9007199254740993}';
  expect((await post(`${url}/1?page=1`, body, { 'x-tenant': 'a' })).status).toBe(201);
});

test('text may stand for a number in a form, but not in JSON', async () => {
  const { url } = await guarded({ body: USER });
  const form = { 'Content-Type': 'application/x-www-form-urlencoded' };
  expect((await post(`${url}/1`, 'name=Ada&email=a@example.com&age=3', form)).status).toBe(201);
  expect((await postJson(`${url}/1`, { ...GOOD, age: '3' })).status).toBe(400);
});

test('a missing or malformed body is named as such, and a read needs none', async () => {
  const { url } = await guarded({ body: { type: 'object' } });
  const json = { 'Content-Type': 'application/json' };
  expect((await post(`${url}/1`, '')).json().message).toBe(
    'The request is not valid: the body is missing.',
  );
  expect((await post(`${url}/1`, '{', json)).json().message).toContain(
    'the body is not valid JSON',
  );
  expect((await call(`${url}/1`)).status).toBe(201);
});

test.for([
  ['strict', [400, 400]],
  ['permissive', [201, 400]],
  ['warn', [201, 201]],
])('%s mode answers a wrong and a missing field with %j, and logs both', async ([mode, codes]) => {
  const { url, notes } = await guarded({ body: USER, mode });
  const answers = [
    await postJson(`${url}/1`, { ...GOOD, age: -1 }),
    await postJson(`${url}/1`, {}),
  ];
  expect(answers.map(({ status }) => status)).toEqual(codes);
  await expect
    .poll(notes)
    .toEqual([expect.stringContaining('age'), expect.stringContaining('name')]);
});

test('a schema in a file may refer to others, and an edit reloads it', async () => {
  const folder = folderWith({
    'mockover.yaml': `mappings:
  - from: http://localhost:0
    mocks:
      - {path: /, validate: {body: schemas/order.json}, response: {}}
      - {path: /part, validate: {body: 'schemas/parts.yaml#/count'}, response: {}}`,
    'schemas/order.json': JSON.stringify({
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      $id: 'https://example.com/order',
      prefixItems: [{ $ref: 'parts.yaml#/count' }],
    }),
    'schemas/parts.yaml': 'count: {type: integer, maximum: 1.0}',
  });
  const { url } = await run(join(folder, 'mockover.yaml'), { watch: true });
  const status = async (path, value) => (await postJson(url + path, value)).status;
  expect([await status('/', [1]), await status('/', [2]), await status('/part', 2)]).toEqual([
    200, 400, 400,
  ]);
  writeFileSync(join(folder, 'schemas/parts.yaml'), 'count: {type: integer}');
  await expect.poll(() => status('/', [2])).toBe(200);
});

test('mistakes in a schema show at load', async () => {
  const errorOf = (body) => errorOfMock({ path: '/', validate: { body }, response: {} });
  expect(await errorOf({ type: 'text' })).toContain('no valid JSON Schema');
  expect(await errorOf({ $ref: 'https://example.com/a.json' })).toContain('is not fetched');
  expect(await errorOf('absent.json')).toContain('cannot read absent.json');
  const config = 'mocks: [{path: /, validate: {body: a.json}, response: {}}]';
  expect(await errorsIn({ 'mockover.yaml': config, 'a.json': '{\n"a": 1,\n"a": 2}' })).toEqual([
    expect.stringMatching(/^a.json:3:1/),
  ]);
  expect(await warningsIn({ 'mockover.yaml': config, 'a.json': '{"requird": ["a"]}' })).toEqual([
    expect.stringContaining('keyword "requird" is unknown'),
  ]);
});
