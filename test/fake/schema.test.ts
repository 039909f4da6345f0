import { Ajv2020 } from 'ajv/dist/2020.js';
import { describe, expect, test } from 'vitest';
import { compile, errorsOf, lines, sample, samples } from './sample.js';

const ajv = new Ajv2020({ strict: false, validateFormats: false, multipleOfPrecision: 8 });
const text = { type: 'string' };
const ref = (name: string) => ({ $ref: `#/$defs/${name}` });
const object = (properties: object, required = Object.keys(properties)) => ({
  type: 'object',
  properties,
  required,
});

const SCHEMAS: Record<string, object> = {
  'open and exclusive bounds': object({
    high: { type: 'integer', minimum: 5000 },
    low: { type: 'number', maximum: -5000, multipleOf: 10 },
    inside: { type: 'integer', exclusiveMinimum: 1, exclusiveMaximum: 3 },
    tiny: { type: 'number', exclusiveMinimum: 0, maximum: 0.001 },
    cents: { type: 'number', multipleOf: 0.01, minimum: 0.07, maximum: 0.29 },
    age: { type: 'integer', maximum: 10 },
  }),
  'names that clash with constraints': object({
    email: { type: 'string', maxLength: 4 },
    name: { type: 'string', pattern: '^[A-Z]{3}-\\d{2}$' },
    city: { enum: ['x', 'y'] },
    title: { type: 'string', minLength: 300, maxLength: 2147483647 },
    country: { type: ['integer', 'null'] },
  }),
  arrays: object({
    tuple: { type: 'array', prefixItems: Array(5).fill(text), minItems: 5, items: false },
    unique: { items: { type: 'integer', minimum: 1, maximum: 9 }, uniqueItems: true, minItems: 5 },
    loose: { type: 'array', minItems: 2 },
    none: { type: 'array', items: text, maxItems: 0 },
    holding: { type: 'array', items: { type: 'integer' }, contains: { const: -1 } },
  }),
  composition: {
    $defs: { Pet: object({ name: text }), Cat: object({ lives: { type: 'integer' } }) },
    allOf: [ref('Pet'), { oneOf: [ref('Cat'), object({ bark: { type: 'boolean' } })] }],
  },
  'a choice of properties': {
    properties: { a: text, b: text },
    oneOf: [{ required: ['a'] }, { required: ['b'] }],
  },
  'a choice beside allOf': {
    allOf: [object({ id: text })],
    oneOf: [object({ a: text }), object({ b: text })],
  },
  'two choices at once': {
    allOf: [
      { oneOf: [object({ a: text }), object({ b: text })] },
      { anyOf: [object({ c: text }), object({ d: text })] },
    ],
  },
  'a pattern with a length': { type: 'string', pattern: '^[a-z]+$', minLength: 12 },
  'a choice whose branches overlap': { oneOf: [object({ a: text }), object({ a: text, b: text })] },
  'examples that do not suit the whole': object({
    wrong: { type: 'integer', examples: ['seven'] },
    unique: { items: { type: 'integer', examples: [1] }, uniqueItems: true, minItems: 2 },
    narrowed: {
      allOf: [object({ a: { ...text, examples: ['long'] } }), object({ a: { maxLength: 2 } })],
    },
  }),
  recursion: {
    $defs: {
      Node: object(
        {
          children: { type: 'array', items: ref('Node') },
          next: { anyOf: [ref('Node'), { type: 'null' }] },
          parent: ref('Node'),
        },
        ['children', 'next'],
      ),
    },
    ...ref('Node'),
  },
  'a long chain of required choices': {
    $defs: Object.fromEntries(
      Array.from({ length: 60 }, (_, index) => [
        `S${index}`,
        object({ next: { anyOf: [ref(`S${(index + 1) % 60}`), text] } }),
      ]),
    ),
    ...ref('S0'),
  },
  'deep nesting': Array(15)
    .fill(0)
    .reduce((inner) => object({ inner }), { type: 'integer', minimum: 7 }),
  'twenty schemas that all refer to each other': {
    $defs: Object.fromEntries(
      Array.from({ length: 20 }, (_, index) => {
        const links = Array.from({ length: 20 }, (_, other) => [`to${other}`, ref(`S${other}`)]);
        return [`S${index}`, object({ id: text, ...Object.fromEntries(links) }, ['id'])];
      }),
    ),
    ...ref('S0'),
  },
};

test.each(Object.entries(SCHEMAS))('values are valid for %s', async (_, schema) => {
  const validate = ajv.compile(schema);
  for (const value of await samples(schema, 25)) {
    expect(validate(value), ajv.errorsText(validate.errors)).toBe(true);
  }
});

test('common names get realistic values, and optional properties are filled', async () => {
  const properties = {
    id: { type: 'integer' },
    billing_email: text,
    backupEmails: { type: 'array', items: text },
    name: text,
    createdAt: text,
    zipCode: text,
    password: { type: 'string', writeOnly: true },
  };
  const email = expect.stringMatching(/^\S+@example\./);
  expect(await sample({ type: 'object', properties })).toEqual({
    id: expect.toSatisfy((id: number) => Number.isInteger(id) && id > 0),
    billing_email: email,
    backupEmails: expect.arrayContaining([email]),
    name: expect.stringMatching(/^[A-Z]\S+ [A-Z]\S+$/),
    createdAt: expect.stringMatching(/^\d{4}-\d\d-\d\dT.*Z$/),
    zipCode: expect.stringMatching(/^\d{5}$/),
  });
});

test('"schema" settles a map that could be either', async () => {
  const either = { type: 'object', properties: { email: text } };
  expect(await sample(either)).toEqual({ email: expect.stringMatching(/^[A-Za-z ]+\.$/) });
  expect(await sample({ schema: either })).toEqual({ email: expect.stringContaining('@') });
});

test('fake types and the faker keyword work inside a schema', async () => {
  const schema = object({
    a: 'stateabr',
    b: { type: 'array', item: 'digit', count: 1 },
    c: { type: 'integer', 'x-faker': { 'number.int': [{ min: 4, max: 4 }] } },
  });
  expect(await sample(schema)).toEqual({
    a: expect.stringMatching(/^[A-Z]{2}$/),
    b: [expect.stringMatching(/^\d$/)],
    c: 4,
  });
});

test('older drafts and OpenAPI 3.0 are understood', async () => {
  const schema = object({
    pair: { items: [{ const: 1 }, { const: 2 }], additionalItems: false },
    one: { type: 'integer', minimum: 0, exclusiveMinimum: true, maximum: 1 },
    empty: { type: 'object', nullable: true, example: {}, 'x-internal': true },
  });
  expect(await sample(schema)).toEqual({ pair: [1, 2], one: 1, empty: {} });
});

test('the first valid one of "examples" is used, and only once in a list', async () => {
  const items = object({ id: { type: 'integer', examples: ['x', 7] } });
  expect(await samples({ type: 'array', items }, 5)).toEqual(Array(5).fill([{ id: 7 }]));
});

test('a dictionary, an untyped field and the fields beside a choice are filled', async () => {
  const schema = {
    properties: { email: {}, sizes: { type: 'object', additionalProperties: { const: 1 } } },
    oneOf: [object({ a: text }), object({ b: text })],
  };
  const { email, sizes } = await sample<{ email: string; sizes: object }>(schema);
  expect([email, Object.values(sizes)]).toEqual([expect.stringContaining('@'), [1]]);
});

test('integers past 2^53 stay exact', async () => {
  const big = 2n ** 60n + 1n;
  const schema = object({
    bound: { type: 'integer', minimum: big, maximum: big },
    listed: { items: { enum: [big] }, uniqueItems: true },
  });
  expect(await sample(schema)).toEqual({ bound: big, listed: [big] });
});

describe('mistakes', () => {
  const square = { minItems: 1000, items: { minItems: 1000, items: text } };

  test.each([
    [{ $ref: 'http://localhost/user.json' }, 'fake.$ref  cannot follow the "$ref"'],
    [{ anyOf: [text, ref('Gone')] }, 'fake.anyOf[1].$ref  the "$ref" "#/$defs/Gone" points at'],
    [object({ self: { $ref: '#' } }), 'requires itself without end'],
    [object({ a: { type: 'strng' } }), 'a.type  unknown fake type "strng". Did you mean "string"?'],
    [{ type: 'integer', minimum: 5, maximum: 1 }, '"minimum" (5) is greater than "maximum" (1)'],
    [{ type: 'integer', minimum: 1.2, maximum: 1.8 }, 'no allowed number lies between 1.2 and'],
    [{ type: 'string', pattern: '(' }, '"pattern" must be a regular expression'],
    [{ type: 'object', required: 'id' }, '"required" must be a list of property names, not "id"'],
    [{ type: 'string', pattern: '(a{9999}){9999}' }, 'can exceed the limit'],
    [square, 'can exceed the limit'],
  ])('%j is refused', async (schema, message) => {
    expect(await errorsOf(schema)).toEqual([expect.stringContaining(message)]);
  });

  test('an unknown keyword is a warning', async () => {
    const { problems } = await compile({ type: 'integer', minimun: 3 });
    expect(problems.errors).toEqual([]);
    expect(lines(problems.warnings)).toEqual([
      'fake.minimun  the schema keyword "minimun" is ignored. Did you mean "minimum"?',
    ]);
  });
});
