import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { Place } from '../../src/config/place.js';
import { Problems } from '../../src/config/problems.js';
import { NAMED_FORMATS } from '../../src/fake/dates/format.js';
import { Options } from '../../src/fake/options.js';
import { fakeTypes } from '../../src/fake/types/all.js';
import { compile } from './sample.js';

const page = readFileSync(new URL('../../docs/fake-data.md', import.meta.url), 'utf8');

const namesIn = (text = ''): string[] => [...text.matchAll(/`(\w+)`/g)].map(([, n]) => n ?? '');

/** The cells of the table whose header holds `heading`. */
function rows(heading: string): string[][] {
  const table = page.slice(page.indexOf(heading)).split('\n\n')[0] ?? '';
  const lines = table.split('\n').slice(2);
  return lines.map((line) => line.split('|').slice(1));
}

test('the manual lists every type with its options, and no others', () => {
  const documented = [
    ...rows('Types without options').flatMap(([, types]) => namesIn(types)),
    ...rows('Types with options').flatMap(([types, options]) =>
      namesIn(types).map((type) => [type, ...namesIn(options).sort()].join(' ')),
    ),
  ];
  const actual = [...fakeTypes].map(([name, type]) => {
    const options = new Options({}, new Place({ name: 'fake', folder: '.' }, new Problems()));
    if (typeof type !== 'function') type.withOptions(options);
    return [name, ...[...options.known].sort()].join(' ');
  });
  expect(documented.sort()).toEqual(actual.sort());
});

test('the manual lists every named date format', () => {
  expect(namesIn(rows('Kind of `format`')[0]?.[1]).sort()).toEqual(
    [...NAMED_FORMATS.keys()].sort(),
  );
});

test("the manual's examples compile without a problem", async () => {
  const examples = [...page.matchAll(/```yaml\n(.*?)```/gs)].map(([, text]) => parse(text ?? ''));
  expect(examples.length).toBeGreaterThan(0);
  for (const example of examples) {
    const { problems } = await compile(
      example.mappings?.[0].mocks[0].response.fake ?? example.fake,
    );
    expect([...problems.errors, ...problems.warnings]).toEqual([]);
  }
});
