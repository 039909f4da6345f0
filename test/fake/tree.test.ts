import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/fake/random.js';
import { compile, errorsOf, lines, sample, samples } from './sample.js';

const array = (item: unknown, count: unknown) => ({ type: 'array', item, count });

test('objects keep their order, and arrays their count', async () => {
  const spec = {
    type: 'object',
    'x-note': 'free',
    properties: { type: { type: 'digit' }, items: array('bool', 2n), required: array('digit', 0) },
  };
  const value = await sample<object>(spec);
  expect(Object.entries(value)).toEqual([
    ['type', expect.stringMatching(/^\d$/)],
    ['items', [expect.any(Boolean), expect.any(Boolean)]],
    ['required', []],
  ]);
});

test('a count may be a range', async () => {
  const lengths = (await samples<string[]>(array('word', '2..5'))).map((items) => items.length);
  expect(new Set(lengths)).toEqual(new Set([2, 3, 4, 5]));
});

test('a faker method takes an options object or a list of arguments', async () => {
  expect(await sample({ type: 'number.int', options: { min: 7n, max: 7n } })).toBe(7);
  expect(await sample({ type: 'helpers.arrayElement', options: [['only']] })).toBe('only');
  expect(await sample({ type: 'string.numeric', options: 4 })).toMatch(/^\d{4}$/);
  expect(await sample('date.past')).toMatch(/^2024-.*Z$/);
});

describe('mistakes', () => {
  test('are all listed in one run, each at its place', async () => {
    const properties = {
      a: 'fristname',
      b: { type: 'person.fulName' },
      c: { type: 'sentence', options: { wordCount: 3 } },
      d: { type: 'number', options: { min: 9, max: 1 } },
      e: { type: 'password', options: { length: 'long', upper: 'yes' } },
      f: { type: 'array', itme: 'word', count: '5..2' },
      g: { type: 'date', format: 'RFC3339' },
      h: { type: 'creditcardnumber', options: { types: ['viza'] } },
      i: { type: 'city', options: { big: true } },
      j: 7,
    };
    const errors = await errorsOf({ type: 'object', properties });
    expect(errors.map((line) => line.replace('fake.properties.', '')).sort()).toEqual([
      'a  unknown fake type "fristname". Did you mean "firstname"?',
      'b.type  unknown fake type "person.fulName". Did you mean "person.fullName"?',
      'c.options.wordCount  unknown option "wordCount" of "sentence". Did you mean "wordcount"?',
      'd.options.min  "min" (9) is greater than "max" (1). Swap them.',
      'e.options.length  "length" must be a whole number from 1 to 10,000, not "long".',
      'e.options.upper  "upper" must be true or false, not "yes".',
      'f  this fake array has no "item". Add one, such as "item: firstname".',
      'f.count  the range 5..2 runs backwards. Write 2..5.',
      'f.itme  unknown key "itme" in a fake array. Did you mean "item"?',
      'g.format  unknown key "format" in a fake "date". The settings of a type go under "options".',
      'h.options.types  unknown card type "viza". Did you mean "visa"?',
      'i.options.big  unknown option "big" of "city". It takes no options.',
      'j  a fake must be a type\'s name or a map with "type", not 7.',
    ]);
  });

  test('include arguments that faker refuses', async () => {
    expect(await errorsOf({ type: 'number.int', options: { min: 5, max: 1 } })).toEqual([
      expect.stringContaining('fake.options  faker\'s "number.int" refuses these options: Max 1'),
    ]);
    const dates = { type: 'date.between', options: { from: 'then', to: '2020-01-01' } };
    expect(await errorsOf(dates)).toEqual([expect.stringContaining('from  "then" is not a date')]);
  });

  test('draw a warning for an option that faker ignores', async () => {
    const { problems } = await compile({ type: 'number.int', options: { min: 1, mx: 5 } });
    expect(lines(problems.warnings)).toEqual([
      'fake.options.mx  faker\'s "number.int" ignores the option "mx". Did you mean "max"?',
    ]);
  });

  test('include fields that lack their "properties"', async () => {
    const errors = await errorsOf({ title: 'sentence', author: 'name' });
    expect(errors).toEqual([expect.stringContaining('list its fields under "properties"')]);
  });

  test.each(['constructor', 'person.constructor', '__proto__.toString', 'helpers.fake'])(
    '%s is no type',
    async (type) => {
      expect(await errorsOf(type)).toEqual([expect.stringContaining('unknown fake type')]);
    },
  );

  test('never throw, whatever the input', async () => {
    const key = fc.constantFrom(
      ...'type properties item items count options schema min max format $ref enum'.split(' '),
      ...'allOf oneOf not required minItems pattern faker minimum toString'.split(' '),
    );
    const word = fc.constantFrom(
      ...'object array string integer number price daterange lorem.words # ( 1..2'.split(' '),
    );
    const { spec } = fc.letrec((tie) => ({
      spec: fc.oneof(
        { maxDepth: 4 },
        fc.oneof(word, fc.constantFrom(null, true, -1, 2, 0.5, Number.NaN, 2n ** 70n)),
        fc.array(tie('spec'), { maxLength: 2 }),
        { arbitrary: fc.dictionary(key, tie('spec'), { maxKeys: 4 }), weight: 4 },
      ),
    }));
    const property = fc.asyncProperty(spec, async (value) => {
      const { generate, problems } = await compile(value);
      if (problems.errors.length === 0) generate(seededRandom(1));
    });
    await fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});

describe('limits', () => {
  const huge = { paragraphcount: 10_000, sentencecount: 10_000 };

  test.each([
    ['a count', array('bool', 10_001), 'The limit is 10,000.'],
    ['nesting', array(array(array('bool', 100), 100), '1..100'), 'limit of 250,000 values'],
    ['long texts', array({ type: 'lettern', options: { count: 5000 } }, 5000), 'characters'],
    ['paragraphs', { type: 'paragraph', options: huge }, 'can exceed the limit'],
    ['faker', { type: 'string.alpha', options: 1e9 }, 'can exceed the limit'],
  ])('refuse at load too much from %s', async (_, spec, message) => {
    expect(await errorsOf(spec)).toEqual([expect.stringContaining(message)]);
  });

  test('refuse an anchor that holds itself', async () => {
    const spec: Record<string, unknown> = { type: 'array' };
    spec.item = spec;
    expect(await errorsOf(spec)).toEqual([expect.stringContaining('too large or too deep')]);
  });
});
