import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Place } from '../../src/config/place.js';
import { Problems } from '../../src/config/problems.js';
import { canonicalPath } from '../../src/matching/canonical-path.js';
import { indexByPath } from '../../src/matching/path-index.js';
import { compilePath, compilePathRegex } from '../../src/matching/path-pattern.js';

const place = new Place({ name: 'test', folder: '.' }, new Problems());
const LITERALS = [
  'a',
  'ab',
  'A',
  '7',
  '',
  'a.json',
  'x:y',
  'é',
  '%2F',
  '%25',
  'a;b',
  '~2f~',
  '..',
  '%2A',
];
const pathOf = (segment) => fc.array(segment, { maxLength: 3 }).map((all) => `/${all.join('/')}`);

const segment = fc.oneof(
  fc.constantFrom(...LITERALS),
  fc.constantFrom('{_}', ':_', '{_:int}', '{_}.json', 'a{_}', '{_:a*}', '{_:.+}'),
);
const written = fc
  .tuple(pathOf(segment), fc.constantFrom('', '', '/', '/*'))
  .map((parts) => parts.join('').replace(/_/g, (_, at) => `p${at}`));
const regex = fc.constantFrom(
  /^\/a\/.*/,
  /^\/a\/?b/,
  /^\/a$/,
  /json$/,
  /^\/a\/7|^\/ab/,
  /^\/a\/7/i,
);
const pattern = fc.oneof(
  { weight: 8, arbitrary: written.map((text) => compilePath(text, place)) },
  { weight: 1, arbitrary: regex.map(compilePathRegex) },
);
const requested = pathOf(
  fc.constantFrom(...LITERALS, '%C3%A9', '*', ':p1', '%23', 'a'.repeat(200)),
);

test('the index finds exactly what a plain scan finds, in the same order', () => {
  let matches = 0;
  const agree = (patterns, paths) => {
    const candidates = indexByPath(patterns, (one) => one.shape);
    for (const path of paths.map(canonicalPath)) {
      const matching = (all) =>
        all.filter((one) => one.match(path)).map((one) => patterns.indexOf(one));
      matches += matching(patterns).length;
      expect(matching(candidates(path))).toEqual(matching(patterns));
    }
  };
  const many = (arbitrary) => fc.array(arbitrary, { minLength: 20, maxLength: 40 });
  fc.assert(fc.property(many(pattern), many(requested), agree), { seed: 20, numRuns: 200 });
  expect(matches).toBeGreaterThan(5000);
});

test('the candidates for a path do not grow with the number of mocks', () => {
  const patterns = Array.from({ length: 3000 }, (_, n) => [
    compilePath(`/api/r${n}/{id}`, place),
    compilePath(`/{tenant}/r${n}/*`, place),
    compilePathRegex(new RegExp(`^/api/r${n}/\\d+$`)),
  ]).flat();
  expect(indexByPath(patterns, (one) => one.shape)('/api/r2999/7')).toEqual(patterns.slice(-3));
});
