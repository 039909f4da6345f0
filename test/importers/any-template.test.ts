import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textFrom } from '../support/arbitrary.js';
import { MOCKS, PLAIN, reply } from './camouflage-support.js';
import { fileOf, http } from './mockd-support.js';
import { environment, route } from './mockoon-support.js';
import { translate } from './support.js';

const HANDLEBARS = [
  ...'{{ }} {{{ }}} {{# {{/ {{> {{! {{else}} ~ ( ) [ ] . ../ @ = \' " \\ 1 a'.split(' '),
  ...[' ', '\n', '{{#if a}}', '{{/if}}', '{{#each a}}', '{{/each}}', '{{this}}'],
];
const calls = (names) =>
  names.split(' ').flatMap((name) => [`{{${name} `, `{{${name}}}`, `{{#${name}}}{{/${name}}}`]);

const FORMATS = {
  mockoon: {
    words: calls('body bodyRaw data faker repeat switch case setVar getVar date object oneOf'),
    translated: (text) => translate({ 'env.json': environment(route('a', text)) }),
  },
  camouflage: {
    words: calls('capture randomValue now num_between code inject csv is file assign request.a'),
    translated: (text) => translate({ 'mocks/a/GET.mock': reply(text, PLAIN) }, MOCKS),
  },
  mockd: {
    words: [...calls('request.body.a random.int faker.name sequence default upper'), ',', '("'],
    translated: (text) => translate(fileOf([http('/a', text)])),
  },
};

test.for(Object.keys(FORMATS))(
  'any text as a template of %s is translated, or gets a warning with its place',
  async (format) => {
    const { words, translated } = FORMATS[format];
    const outcomes = new Set();
    const check = async (text) => {
      const { mocks, warnings } = await translated(text);
      outcomes.add(warnings.length > 0 ? 'warned' : 'translated');
      expect(mocks).not.toEqual([]);
      for (const warning of warnings) {
        expect(warning).toMatch(/^\S+:\d+:\d+ /);
        expect(warning).not.toMatch(/call stack|cannot read propert|is not a function/i);
      }
    };
    const property = fc.asyncProperty(textFrom([...HANDLEBARS, ...words]), check);
    await fc.assert(property, { seed: 10, numRuns: 400 });
    expect([...outcomes].sort()).toEqual(['translated', 'warned']);
    for (const word of HANDLEBARS) await check(word.repeat(5000));
  },
);
