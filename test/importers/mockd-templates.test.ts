import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FAKER_NAMES } from '../../src/importers/mockd/faker-names.js';
import { parseTerm } from '../../src/importers/mockd/template-syntax.js';
import { call, post, postJson } from '../support/client.js';
import { fileOf, http, withoutPlaces } from './mockd-support.js';
import { serveForeign, translate } from './support.js';

test('each form becomes a call of ours', async () => {
  const pairs = {
    '{{ request.query.q }}': "{{queryParam 'q'}}",
    '{{request.header.X-Till}}': "{{header 'X-Till'}}",
    "{{jsonPath request.body '$.a'}}": "{{body '$.a'}}",
    '{{request.body.lines[0].sku}}': "{{body 'lines[0].sku'}}",
    '{{random.int(1, 6)}}': '{{randomInt 1 6}}',
    '{{RandomInt 1 6}}': '{{randomInt 1 6}}',
    '{{random.element("a b", c)}}': "{{oneOf 'a b' 'c'}}",
    '{{upper(default(request.query.q, "x"))}}': "{{uppercase (or (queryParam 'q') 'x')}}",
    '{{faker.words(2)}}': "{{faker 'lorem.words' 2}}",
  };
  const { mocks, warnings } = await translate(
    fileOf(Object.keys(pairs).map((body, at) => http(`/${at}`, body))),
  );
  expect([mocks.map(({ response }) => response.template), warnings]).toEqual([
    Object.values(pairs),
    [],
  ]);
});

test('the request is at hand, and JSON stays JSON', async () => {
  const body = `{"line": "{{request.method}} {{request.url}}", "id": "{{request.pathParam.id}}",
    "all": {{request.body}}, "raw": "{{request.rawBody}}", "name": "{{request.body.name}}",
    "tags": {{request.body.tags}}, "none": "{{request.query.none}}", "in":{"n":{{randomInt 3 3}}}}`;
  const { url } = await serveForeign(fileOf([http('/a/{id}', body)]));
  const sent = { name: 'say "{{uuid}}"', tags: ['x'] };
  const answer = await postJson(`${url}/a/7?b=1`, sent);
  expect([answer.headers['content-type'], answer.json()]).toEqual([
    expect.stringContaining('application/json'),
    {
      line: `POST ${url}/a/7?b=1`,
      id: '7',
      all: sent,
      raw: JSON.stringify(sent),
      ...sent,
      none: '',
      in: { n: 3 },
    },
  ]);
  expect((await post(`${url}/a/7`, '')).json().all).toBeOneOf([null, '']);
});

test('in a body that is written as data, a template gives a text', async () => {
  const body = { count: '{{randomInt 3 3}}', none: '{{request.query.none}}', plain: 3 };
  const { url } = await serveForeign(fileOf([http('/a', { body })]));
  expect((await call(`${url}/a`)).json()).toEqual({ count: '3', none: '', plain: 3 });
});

test('times, ids and random values have their forms', async () => {
  const forms = {
    now: /^\d{4}-\d\d-\d\dT/,
    timestamp: /^\d{10}$/,
    'timestamp.unix_ms': /^\d{13}$/,
    'uuid.short': /^[\da-f]{8}$/,
    'random.float(1, 2, 2)': /^[12](\.\d\d?)?$/,
    'random.string(4)': /^\w{4}$/,
    'faker.ssn': /^\d{3}-\d\d-\d{4}$/,
    'faker.creditCardExp': /^\d\d\/\d\d$/,
    'faker.creditCard': /^4\d{15}$/,
  };
  const names = [...Object.keys(forms), ...[...FAKER_NAMES.keys()].map((name) => `faker.${name}`)];
  const body = Object.fromEntries(names.map((name) => [name, `{{${name}}}`]));
  const { url, warnings } = await serveForeign(fileOf([http('/a', { body })]));
  const values = (await call(`${url}/a`)).json();
  expect(warnings).toEqual([]);
  for (const name of names) expect(values[name], name).toMatch(forms[name] ?? /./);
});

test('a sequence counts from its start, and a seed repeats the answer', async () => {
  const { url } = await serveForeign(
    fileOf([
      http('/next', '{{sequence("a")}} {{sequence("b", 100)}}'),
      http('/same', { body: '{{uuid}} {{faker.name}}', seed: 7 }),
    ]),
  );
  const twice = async (path) => [(await call(url + path)).text, (await call(url + path)).text];
  expect(await twice('/next')).toEqual(['1 100', '2 101']);
  expect(new Set(await twice('/same')).size).toBe(1);
});

test('what is not known gives nothing, with a warning', async () => {
  const { url, warnings } = await serveForeign(
    fileOf([http('/a', "a{{#if x}}b{{getEnvVar 'A'}}\\{{request.method}} {{")]),
  );
  expect((await call(`${url}/a`)).text).toBe('ab\\GET {{');
  expect(withoutPlaces(warnings)).toEqual([
    '{{#if x}} is not known, so it gives nothing.',
    "{{getEnvVar 'A'}} is not known, so it gives nothing.",
  ]);
});

test('the parser takes any text', () => {
  const unit = fc.constantFrom('(', ')', '"', "'", ',', ' ', 'a', '[', ']', '.');
  fc.assert(fc.property(fc.string({ unit }), (text) => void parseTerm(text)));
  expect(parseTerm('('.repeat(50_000))).toBeUndefined();
});
