import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { call } from '../support/client.js';
import { serveMocks } from '../support/servers.js';
import { answerTo, failureOf, resultOf, serveScripts } from './support.js';

test.for([
  ['_.chunk(_.uniq([1, 1, 2, 3]), 2)', [[1, 2], [3]]],
  ['moment.utc("2024-02-28").add(2, "days").format("D MMM")', '1 Mar'],
  ['qs.parse("a[b]=1&c[]=2")', { a: { b: '1' }, c: ['2'] }],
  ['qs.stringify({ a: "x y" })', 'a=x%20y'],
  ['["a@example.com", "a@"].map((one) => validator.isEmail(one))', [true, false]],
  ['select(new DOMParser().parseFromString("<a><b n=\'7\'/></a>"), "//b/@n")[0].value', '7'],
  ['[entities.decodeHTML("&eacute;&lt;"), entities.encodeXML("<&")]', ['é<', '&lt;&amp;']],
  ['[YAML.parse("a: [1]"), YAML.stringify({ a: "x: y" })]', [{ a: [1] }, 'a: "x: y"\n']],
  ['mustache("{{#a}}{{>p}}{{/a}}", { a: ["<", 2] }, { partials: { p: "{{.}};" } })', '<;2;'],
  ['mustache("<b>{{a}}{{{a}}}</b>", { a: "<" }, { type: "text/html" })', '<b>&lt;<</b>'],
  [
    `mustache('["{{a}}", {{a}}, {{b}},]', { a: '"' }, { type: "application/json" })`,
    '["\\"", "\\"", null]',
  ],
  ['entities.encodeHTML5("é")', '&eacute;'],
  ['faker.number.int({ min: 20000, max: 20000 })', 20000],
  ['faker.random.arrayElement([{ a: 1 }])', { a: 1 }],
  ['faker.date.past() < new Date() && faker.date.past() instanceof Date', true],
  ['faker.helpers.multiple((_, n) => n, { count: 2 })', [0, 1]],
  ['faker.fake("{{name.firstName}}!")', expect.stringMatching(/^[A-Z][^{]+!$/)],
  ['[1, 2].map(() => (faker.seed(4), faker.string.uuid())).reduce((a, b) => a === b)', true],
])('%s', async ([expression, expected]) => {
  expect(await resultOf(expression)).toEqual(expected);
});

test.for([
  ['xmlbuilder.create("a").ele("b", "<").end()', '<?xml version="1.0"?><a><b>&lt;</b></a>'],
  ['xmlbuilder.create("a").ele("b")', '<?xml version="1.0"?><a><b/></a>'],
  ['new DOMParser().parseFromString("<a>1</a>")', '<a>1</a>'],
])('%s is sent as XML', async ([expression, xml]) => {
  const { text, headers } = await answerTo(`res.setBody(${expression})`);
  expect([text, headers['content-type']]).toEqual([xml, 'application/xml; charset=utf-8']);
});

test('a library is there only for a script that names it', async () => {
  const present = '["_", "moment", "faker"].filter((name) => name in globalThis)';
  expect(await resultOf(`${present} /* faker */.concat(typeof moment)`)).toEqual([
    'moment',
    'function',
  ]);
});

test('faker suggests a method, and refuses to fill the memory', async () => {
  expect(await failureOf('faker.person.fulName()')).toMatch(
    /line 1.*Did you mean "person.fullName"/,
  );
  expect(await failureOf('faker.lorem.words(1e9)')).toContain('was asked for too much');
});

const RANDOM =
  'res.setBody([faker.string.uuid(), faker.date.past(), Math.random(), _.random(1e9)])';
const twice = async ({ url }) => [(await call(`${url}/it`)).text, (await call(`${url}/it`)).text];

test("the config's seed repeats a run of requests", async () => {
  const first = await twice(await serveScripts({ it: RANDOM }, { seed: 3 }));
  expect(first[0]).not.toBe(first[1]);
  expect(await twice(await serveScripts({ it: RANDOM }, { seed: 3 }))).toEqual(first);
  expect(await twice(await serveScripts({ it: RANDOM }))).not.toEqual(first);
});

test("a response's seed repeats each answer", async () => {
  const [first, second] = await twice(
    await serveMocks({ path: '/it', response: { seed: 3, script: RANDOM } }),
  );
  expect(JSON.parse(first)).toHaveLength(4);
  expect(second).toBe(first);
});

test('the licences of the bundled libraries ship with them', () => {
  const text = readFileSync(
    new URL('../../dist/THIRD-PARTY-LICENSES.txt', import.meta.url),
    'utf8',
  );
  const names = 'lodash moment qs validator xmlbuilder @xmldom/xmldom xpath entities'.split(' ');
  expect(names.filter((name) => !text.includes(`${name} `))).toEqual([]);
});
