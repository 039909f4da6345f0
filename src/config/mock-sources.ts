import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Document, readClaimed, readDocument } from './documents.js';
import type { Format, Imported } from './format.js';
import { type Inputs, watchFolder } from './inputs.js';
import { isMap, type JsonMap } from './json.js';
import { type Located, Place } from './place.js';
import { Problems } from './problems.js';
import { displayPath, whyUnreadable } from './read-file.js';
import { type ImportOptions, type Include, include } from './schema/include.js';
import { type MockConfig, mock } from './schema/mock.js';
import { list, section } from './schema/structures.js';
import { data } from './schema/values.js';
import { notImplemented, standInFor } from './stand-in.js';
import { validate } from './validate.js';

export interface Reading {
  problems: Problems;
  inputs: Inputs;
  formats: Format[];
  /** The files being read, outermost first. */
  chain: string[];
  /** The files of other formats that the mapping being read has taken mocks from. */
  imports: Imported[];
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

export const ANSWERS_501 = 'Its route answers 501.';

/** The mock that answers 501 in place of an imported one that has mistakes. Nothing if it has none. */
export function refusalOf({
  written,
  place,
}: Pick<LoadedMock, 'written' | 'place'>): Mocks | undefined {
  const { excused } = place.problems;
  const [first] = excused;
  if (!first) return undefined;
  const response = notImplemented(`${first.where}: ${first.message}`);
  const apart = new Place(place.source, new Problems());
  const checked = checkedMock(standInFor(written, excused, response), apart);
  return checked.map((one) => ({ ...one, isImported: true }));
}

export function importedMock({ value: written, place: given }: Located<JsonMap>): Mocks {
  const place = given.asOrigin().excusing(ANSWERS_501);
  const checked = checkedMock(written, place).map((one) => ({ ...one, isImported: true }));
  return refusalOf({ written, place }) ?? checked;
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
  watchFolder(inputs, cwd, glob);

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
  if (imported) {
    reading.imports.push(imported);
    return imported.mocks.flatMap(importedMock);
  }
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
    document = await readDocument(file, options, reading);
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
    const path = from.resolve(pattern);
    const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
    const whole = isFolder && (await readClaimed(path, { value: options, place: from }, reading));
    if (whole) parts.push(await mocksIn(whole, reading));
    for (const file of whole ? [] : await filesOf(pattern, from, reading)) {
      const taken = JSON.stringify([file, options]);
      if (!seen.has(taken))
        parts.push(await includeFile(file, { value: options, place: from }, reading));
      seen.add(taken);
    }
  }
  return parts.flat();
}
