import fc from 'fast-check';
import { expect, test } from 'vitest';
import { prepare } from '../../src/app/prepare.js';
import { textFrom } from '../support/arbitrary.js';

const response = { raw: '' };

const PARSERS = {
  delay: {
    words: ['1', '0', '.', '..', 'ms', 's', 'm', 'h', 'd', ' ', '-', 'e', '9'.repeat(20), 'µs'],
    mock: (delay) => ({ path: '/', response: { delay } }),
  },
  path: {
    words: '/ { } : * ** ? = & % %2F %zz id :int ( ) [ ] \\ + . ^ $ (?<p0> \\1 # {2} |'.split(' '),
    mock: (path) => ({ path, response }),
  },
  'path-regex': {
    words: '/ ( ) (?P<a> (?i) [ ] \\ + * ? {2,} ^ $ | a \\p{L} \\k<a> (?<= \\-'.split(' '),
    mock: (pattern) => ({ 'path-regex': pattern, 'ignore-case': true, response }),
  },
  when: {
    words: [
      ...'query body header state counter list constructor __proto__ this null a 1 1e999'.split(
        ' ',
      ),
      ...'. , ( ) [ ] \' " \\ ! - + == < && || ? : ; "(" {{ }} ?.'.split(' '),
      ...[' ', ' not ', ' in ', ' matches ', ' contains ', ' and '],
    ],
    mock: (when) => ({ path: '/', when, response }),
  },
  template: {
    words: [
      ...'{{ }} {{{ }}} {{# {{/ {{> {{^ {{! {{* {{else}} {{{{ }}}} ~ ( ) [ ] . ../ @ ='.split(' '),
      ...'if each repeat switch case body add this as | a 1 \' " \\ { }'.split(' '),
      ...[' ', '\n', '{{#if a}}', '{{/if}}'],
    ],
    mock: (template) => ({ path: '/', response: { template } }),
  },
};

test.for(Object.keys(PARSERS))(
  'any text as a %s loads, or is refused with its place',
  async (key) => {
    const { words, mock } = PARSERS[key];
    const outcomes = new Set();
    const check = async (text) => {
      const source = { mappings: [{ from: 'localhost:0', mocks: [mock(text)] }] };
      const error = await prepare({ source }).then(
        () => undefined,
        (thrown) => thrown,
      );
      outcomes.add(error ? 'refused' : 'loaded');
      if (error && !error.problems) throw error;
      for (const { where, message } of error?.problems ?? []) {
        expect(where).toContain('mocks[0]');
        expect(message).not.toMatch(/call stack|cannot read propert|is not a function/i);
      }
    };
    await fc.assert(fc.asyncProperty(textFrom(words), check), { seed: 10, numRuns: 1500 });
    expect([...outcomes].sort()).toEqual(['loaded', 'refused']);
    for (const word of words) await check(word.repeat(5000));
  },
);
