import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Document, readDocument } from './documents.js';
import type { Format } from './format.js';
import { isMap, type JsonMap } from './json.js';
import type { Located, Place } from './place.js';
import type { Problems } from './problems.js';
import { displayPath, whyUnreadable } from './read-file.js';
import { type ImportOptions, type Include, include } from './schema/include.js';
import { type MockConfig, mock } from './schema/mock.js';
import { list, section } from './schema/structures.js';
import { data } from './schema/values.js';
import { validate } from './validate.js';

/** What a config was read from, and so what to watch. */
export interface Inputs {
  files: Set<string>;
  /** Folders in which a new file may match an `include`, with the test for it. */
  folders: { path: string; glob: string; depth: number; matches(file: string): boolean }[];
}

export interface Reading {
  problems: Problems;
  inputs: Inputs;
  formats: Format[];
  /** The files being read, outermost first. */
  chain: string[];
}

export interface MockHolder {
  mocks?: unknown[] | undefined;
  scripts?: unknown[] | undefined;
  include?: Include[] | undefined;
}

/** A mock, and its config as that was written. */
export type LoadedMock = Located<MockConfig> & {
  written: JsonMap;
  /** From another format. Its id gives way to that of another mock. */
  isImported?: boolean;
};

type Mocks = LoadedMock[];

const mockFile = section('a file of mocks', {
  mocks: list(data).optional(),
  include: include.optional(),
});

export function checkedMock(input: unknown, place: Place): Mocks {
  const value = validate(mock, input, place);
  return value ? [{ value, place, written: input as JsonMap }] : [];
}

/** A Lua handler cannot run here. Its route must still not reach the real API. */
function luaStandIn(script: unknown, place: Place): Mocks {
  const { path = '/*', method, queries, headers }: JsonMap = isMap(script) ? script : {};
  const message = 'This route has a Lua script, which Mockover does not run. Write it as a mock.';
  place.warn(
    `the Lua script for ${path} is not run, so its route answers 501. Write it as a mock.`,
  );
  const response = { code: 501, json: { error: 'Not Implemented', message, statusCode: 501 } };
  return checkedMock({ path, method, queries, headers, response }, place);
}

async function filesOf(
  pattern: string,
  place: Place,
  { inputs, chain }: Reading,
): Promise<string[]> {
  const path = place.resolve(pattern);
  const found = statSync(path, { throwIfNoEntry: false });
  if (found ? !found.isDirectory() : !/[*?[{]/.test(pattern)) return [path];

  const [{ globSync }, { default: picomatch }] = await Promise.all([
    import('tinyglobby'),
    import('picomatch'),
  ]);
  const { base, glob } = found
    ? { base: pattern, glob: '**/*.{yaml,yml,json,har}' }
    : picomatch.scan(pattern);
  const cwd = place.resolve(base);
  const isMatch = picomatch(glob, { windows: process.platform === 'win32' });
  inputs.folders.push({
    path: cwd,
    glob,
    depth: glob.includes('**') ? Infinity : glob.split('/').length - 1,
    matches: (file) => file.startsWith(join(cwd, '/')) && isMatch(file.slice(cwd.length + 1)),
  });

  const files = globSync(glob, { cwd, ignore: ['**/node_modules'], expandDirectories: false })
    .sort()
    .map((file) => resolve(cwd, file))
    .filter((file) => !chain.includes(file));
  if (files.length === 0) place.warn(`no file matches "${pattern}" yet.`);
  return files;
}

/** Whether a document holds only mocks, and no mappings of its own. */
export const holdsOnlyMocks = (value: unknown): boolean =>
  Array.isArray(value) ||
  (isMap(value) &&
    !('mappings' in value) &&
    ['mocks', 'include', 'response', 'responses'].some((key) => key in value));

/** The mocks of a document: a list of mocks, one mock, a map with `mocks`, or a whole config. */
export async function mocksIn(
  { value, place, imported }: Document,
  reading: Reading,
): Promise<Mocks> {
  if (imported)
    return imported.mocks
      .flatMap((one) => checkedMock(one.value, one.place.asOrigin()))
      .map((one) => ({ ...one, isImported: true }));
  if (value === null || value === undefined) return [];
  if (Array.isArray(value)) return value.flatMap((one, at) => checkedMock(one, place.at(at)));
  if (isMap(value) && ('response' in value || 'responses' in value))
    return checkedMock(value, place);
  if (isMap(value) && Array.isArray(value.mappings)) {
    const parts = value.mappings.map((one, at) => {
      const { mocks, include }: JsonMap = isMap(one) ? one : {};
      return mocksIn({ value: { mocks, include }, place: place.at('mappings', at) }, reading);
    });
    return (await Promise.all(parts)).flat();
  }
  return collectMocks(validate(mockFile, value, place) ?? {}, place, reading);
}

export function readInput(
  file: string,
  options: Located<ImportOptions>,
  { problems, formats, inputs }: Reading,
): Promise<Document | undefined> {
  inputs.files.add(file);
  return readDocument(file, options, { problems, formats, watched: inputs.files });
}

async function includeFile(
  file: string,
  options: Located<ImportOptions>,
  reading: Reading,
): Promise<Mocks> {
  const { place } = options;
  if (reading.chain.includes(file)) {
    const circle = [...reading.chain, file].map(displayPath).join(' → ');
    place.error(`these files include each other: ${circle}. Remove one "include".`);
    return [];
  }
  let document: Document | undefined;
  try {
    document = await readInput(file, options, reading);
  } catch (error) {
    const remedy = 'The path counts from the folder of this file.';
    place.error(`cannot include ${displayPath(file)}: ${whyUnreadable(error)}. ${remedy}`);
  }
  return document ? mocksIn(document, { ...reading, chain: [...reading.chain, file] }) : [];
}

/** The holder's own mocks, then those of the files that it includes. */
export async function collectMocks(
  holder: MockHolder,
  place: Place,
  reading: Reading,
): Promise<Mocks> {
  const parts = [
    (holder.mocks ?? []).flatMap((one, at) => checkedMock(one, place.at('mocks', at))),
    (holder.scripts ?? []).flatMap((one, at) => luaStandIn(one, place.at('scripts', at))),
  ];
  const seen = new Set<string>();
  for (const [at, { file: pattern, ...options }] of (holder.include ?? []).entries()) {
    const from = place.at('include', at);
    for (const file of await filesOf(pattern, from, reading)) {
      const taken = JSON.stringify([file, options]);
      if (!seen.has(taken))
        parts.push(await includeFile(file, { value: options, place: from }, reading));
      seen.add(taken);
    }
  }
  return parts.flat();
}
