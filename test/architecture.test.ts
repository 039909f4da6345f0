import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const SOURCE = fileURLToPath(new URL('../src', import.meta.url));

/** From the bottom up. */
const ROWS = [
  ['config', 'http'],
  ['fake', 'state', 'journal', 'tls'],
  ['matching', 'template', 'script', 'upstream'],
  ['responses'],
  ['mocks', 'importers'],
  ['recording'],
  ['server', 'admin'],
  ['app', 'index.ts'],
  ['cli'],
];
const WITHIN_A_ROW = ['http → config', 'index.ts → app'];

const files = readdirSync(SOURCE, { recursive: true }).filter((file) => file.endsWith('.ts'));
const importsOf = new Map(
  files.map((file) => {
    const found = readFileSync(join(SOURCE, file), 'utf8').matchAll(
      /(?:from |import\()'(\.[^']+)\.js'/g,
    );
    return [
      file,
      [...found].map(([, path]) => relative(SOURCE, join(SOURCE, dirname(file), `${path}.ts`))),
    ];
  }),
);
const folderOf = (file) => file.split(sep)[0];
const rowOf = (file) => ROWS.findIndex((row) => row.includes(folderOf(file)));

test('every folder has a row', () => {
  expect(files.filter((file) => rowOf(file) < 0)).toEqual([]);
});

test('a folder imports only from the rows below its own', () => {
  const edges = [...importsOf].flatMap(([file, imports]) => imports.map((other) => [file, other]));
  const isAllowed = ([file, other]) =>
    folderOf(file) === folderOf(other) ||
    rowOf(other) < rowOf(file) ||
    WITHIN_A_ROW.includes(`${folderOf(file)} → ${folderOf(other)}`);
  expect(edges.length).toBeGreaterThan(files.length);
  expect(edges.filter((edge) => !isAllowed(edge))).toEqual([]);
});

test('there is no import cycle, not even of types', () => {
  const cleared = new Set();
  const cycles = [];
  const walk = (file, trail) => {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(' → '));
    else if (!cleared.has(file)) {
      for (const other of importsOf.get(file)) walk(other, [...trail, file]);
      cleared.add(file);
    }
  };
  for (const file of files) walk(file, []);
  expect(cycles).toEqual([]);
});
