import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const SOURCE = fileURLToPath(new URL('../src', import.meta.url));

/** From the bottom up. */
const ROWS = [
  ['config', 'http'],
  ['fake', 'state', 'journal', 'tls'],
  ['matching', 'template', 'script', 'upstream'],
  ['responses', 'protocols'],
  ['mocks', 'importers'],
  ['recording'],
  ['server', 'admin'],
  ['app', 'index.ts'],
  ['cli'],
];
const WITHIN_A_ROW = ['http → config', 'protocols → responses', 'index.ts → app'];

const files = readdirSync(SOURCE, { recursive: true }).filter((file) => /\.tsx?$/.test(file));
const textOf = (file) => readFileSync(join(SOURCE, file), 'utf8');
const sourceAt = (path) => (files.includes(`${path}.tsx`) ? `${path}.tsx` : `${path}.ts`);
const importsOf = new Map(
  files.map((file) => {
    const found = textOf(file).matchAll(/(?:from |import\()'(\.[^']+)\.js'/g);
    return [file, [...found].map(([, path]) => sourceAt(join(dirname(file), path)))];
  }),
);
const folderOf = (file) => file.split(sep)[0];
const rowOf = (file) => ROWS.findIndex((row) => row.includes(folderOf(file)));
const isInBrowser = (file) => folderOf(file) === 'dashboard';

test('every folder but the dashboard has a row', () => {
  expect(files.filter((file) => rowOf(file) < 0 && !isInBrowser(file))).toEqual([]);
});

test('a folder imports only from the rows below its own', () => {
  const edges = [...importsOf].flatMap(([file, imports]) => imports.map((other) => [file, other]));
  const isAllowed = ([file, other]) =>
    folderOf(file) === folderOf(other) ||
    (isInBrowser(file) && other === join('admin', 'shapes.ts')) ||
    (!isInBrowser(other) && rowOf(other) < rowOf(file)) ||
    WITHIN_A_ROW.includes(`${folderOf(file)} → ${folderOf(other)}`);
  expect(edges.length).toBeGreaterThan(files.length);
  expect(edges.filter((edge) => !isAllowed(edge))).toEqual([]);
});

test('the dashboard takes only types from the server, and no package but preact', () => {
  const imports = files
    .filter(isInBrowser)
    .flatMap((file) => textOf(file).match(/^(?:import|export) [^;]*? from '[^']+'/gm) ?? []);
  const isAllowed = (line) =>
    line.includes('/admin/') ? line.startsWith('import type ') : /'(?:\.|preact\b)/.test(line);
  expect(imports.length).toBeGreaterThan(0);
  expect(imports.filter((line) => !isAllowed(line))).toEqual([]);
});

test('the dashboard has no way to turn text into markup', () => {
  const makesMarkup = /innerHTML|outerHTML|insertAdjacentHTML|srcdoc|document\.write/i;
  expect(files.filter((file) => isInBrowser(file) && makesMarkup.test(textOf(file)))).toEqual([]);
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

test('only the importers name another tool, though a file may import one of them', () => {
  const tools = /beeceptor|camouflage|dotmock|mockd\b|mockoon|moclojer|voodoo/i;
  const namesOne = (file) => tools.test(textOf(file).replaceAll(/ from '[^']+'/g, ''));
  expect(files.filter((file) => folderOf(file) !== 'importers' && namesOne(file))).toEqual([]);
});
