import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { parsePlainYaml } from '../../src/config/plain-yaml.js';
import { parseYaml } from '../../src/config/yaml-document.js';
import { textFrom } from '../support/arbitrary.js';
import { call } from '../support/client.js';
import { errorsIn, warningsIn } from '../support/config.js';
import { folderWith, run } from '../support/servers.js';

/** Gives the share of the texts that were plain. */
function compare(texts, numRuns) {
  let plain = 0;
  const agree = (text) => {
    const quick = parsePlainYaml(text);
    if (!quick) return;
    plain++;
    const { value, mistakes, doubts } = parseYaml(text);
    expect([quick.value, [], []]).toEqual([value, mistakes, doubts]);
  };
  fc.assert(fc.property(texts, agree), { seed: 31, numRuns });
  return plain / numRuns;
}

test('both parsers read written data alike', () => {
  const style = fc.record({
    collectionStyle: fc.constantFrom('block', 'flow'),
    defaultStringType: fc.constantFrom('PLAIN', 'QUOTE_SINGLE', 'BLOCK_LITERAL', 'BLOCK_FOLDED'),
    defaultKeyType: fc.constant('PLAIN'),
    lineWidth: fc.constantFrom(0, 20),
  });
  const written = fc.tuple(fc.jsonValue(), style).map(([z, options]) => stringify({ z }, options));
  expect(compare(written, 500)).toBeGreaterThan(0.5);
});

test('both parsers read any text alike', () => {
  const marks = ['k: ', '- ', '? ', '\n', '\n  ', ' ', '\t', '"', "'", '\\', ' #', ', ', '---'];
  const openers = ['{', '}', '[', ']', '|\n  ', '>+\n  ', '|2\n   ', '&a ', '*a', '<<: ', '!!str '];
  const words = ['a', '1.10', '007', '0x1F', '-0', '1e999', '~', 'True', '.inf', '9'.repeat(20)];
  const texts = textFrom([...marks, ...openers, ...words]).map((text) => `z: ${text}\n`);
  expect(compare(texts, 5000)).toBeGreaterThan(0.1);
});

const large = (mock) =>
  `# ${'-'.repeat(100_000)}\nmappings:\n  - from: http://localhost:0\n    mocks:\n      - ${mock}\n`;

test('a large file keeps the spelling of its numbers', async () => {
  const mock = '{path: /a, response: {headers: {X-V: 1.10}, json: {1.0: 12345678901234567890}}}';
  const { url } = await run(`${folderWith({ 'mockover.yaml': large(mock) })}/mockover.yaml`);
  const { headers, text } = await call(`${url}/a`);
  expect([headers['x-v'], text]).toEqual(['1.10', '{"1.0":12345678901234567890}']);
});

test.each([
  ['{path: /a, response: {dealy: 1s}}', /^mockover.yaml:5:31 unknown key "dealy"/],
  ['{path: /a, path: /b}', /^mockover.yaml:5:20 this key appears twice/],
  ['{path: /a, response: {raw: {{x}}}}', /^mockover.yaml:5:36 YAML reads an unquoted/],
])('a large file has the mistake in %s located', async (mock, error) => {
  expect(await errorsIn(large(mock))).toEqual([expect.stringMatching(error)]);
});

test('a large file gets the same warnings', async () => {
  expect(await warningsIn(large('{path: /a, response: {json: {a:1}}}'))).toEqual([
    expect.stringMatching(/^mockover.yaml:5:38 YAML reads this as a key with no value/),
  ]);
});
