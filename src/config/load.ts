import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Document, readClaimed, readDocument } from './documents.js';
import type { Imported } from './format.js';
import {
  additionsOf,
  type LoadedResource,
  mappingKeysOf,
  resourcesOf,
  settingsOf,
} from './imports.js';
import { isMap, type JsonMap } from './json.js';
import {
  collectMocks,
  holdsOnlyMocks,
  importedMock,
  type LoadedMock,
  mocksIn,
  type Reading,
} from './mock-sources.js';
import { type Located, Place } from './place.js';
import { displayPath, whyUnreadable } from './read-file.js';
import { type Settings, settings } from './schema/config.js';
import type { ImportOptions } from './schema/include.js';
import {
  type MappingConfig,
  mappingSettings,
  type RecordingConfig,
  staticFoldersOf,
} from './schema/mapping.js';
import { UserError } from './user-error.js';
import { validate } from './validate.js';

export interface LoadedMapping extends Located<MappingConfig> {
  mocks: LoadedMock[];
  resources: LoadedResource[];
  /** Its own keys, if it comes from a file in another format. */
  written?: JsonMap;
  /** Mocks that win over the file's, whatever their path or priority. */
  overrides: LoadedMock[];
  /** Present if what is forwarded is to be written down. */
  recording?: RecordingConfig;
}

/** A validated config. If problems were reported, it holds the parts that were sound. */
export interface LoadedConfig extends Located<Settings> {
  mappings: LoadedMapping[];
  /** The files in other formats that have a part in it. */
  imports: Imported[];
  /** Whether it is nothing but their translation. */
  isImported?: boolean;
}

export const DEFAULT_FROM = 'http://localhost:3000';
const DEFAULT_NAMES = ['mockover.yaml', 'mockover.yml', 'mockover.json'];

export const configFileIn = (folder: string): string | undefined =>
  DEFAULT_NAMES.map((name) => join(folder, name)).find(existsSync);

/** `- http://localhost:3000: https://api.example.com` */
function longForm(input: unknown): unknown {
  const [entry, ...others] = isMap(input) ? Object.entries(input) : [];
  if (!entry || others.length > 0 || !/[/:.]|^\d+$|^localhost$/.test(entry[0])) return input;
  return { from: entry[0], to: entry[1] };
}

async function loadMapping(
  { value: input, place }: Located<unknown>,
  reading: Reading,
): Promise<LoadedMapping> {
  const written = longForm(input);
  // A mapping past repair gets a stand-in, so that its mocks are still checked.
  const mocks = isMap(written) && Array.isArray(written.mocks) ? written.mocks : [];
  const { mocks: unchecked, ...value } =
    validate(mappingSettings, written, place) ?? mappingSettings.parse({ from: 0, mocks });
  const known = reading.imports.length;
  const collected = await collectMocks({ ...value, mocks: unchecked }, place, reading);
  const resources = (value.resources ?? []).map((one, at) => ({
    value: one,
    place: place.at('resources', at),
  }));
  const mapping = { value, place, mocks: collected, resources, overrides: [] };
  return withIncluded(mapping, reading.imports.slice(known));
}

function withIncluded(mapping: LoadedMapping, imports: Imported[]): LoadedMapping {
  const { value, place } = mapping;
  mapping.resources.push(...imports.flatMap(resourcesOf));
  const written = additionsOf(imports);
  if (Object.keys(written).length === 0) return mapping;
  const { hosts = [], statics = [] } =
    validate(mappingSettings, { from: 0, ...written }, place.at('include').asOrigin()) ?? {};
  value.hosts = [...(value.hosts ?? []), ...hosts];
  value.statics = [...staticFoldersOf(value), ...staticFoldersOf({ statics })];
  return { ...mapping, written };
}

async function importedMapping(
  given: Located<JsonMap>,
  imported: Imported,
  reading: Reading,
): Promise<LoadedMapping> {
  const written = mappingKeysOf(given);
  const whole = { value: { from: DEFAULT_FROM, ...written }, place: given.place.asOrigin() };
  const mapping = await loadMapping(whole, reading);
  const mocks = imported.mocks.flatMap(importedMock);
  return { ...mapping, written, mocks, resources: resourcesOf(imported) };
}

async function loadImported(
  imported: Imported,
  place: Place,
  reading: Reading,
): Promise<Omit<LoadedConfig, 'imports'>> {
  reading.imports.push(imported);
  const at = imported.settings?.place.asOrigin() ?? place;
  const value = validate(settings, settingsOf(imported), at) ?? {};
  const isEmpty = imported.mocks.length + (imported.resources?.length ?? 0) === 0;
  const mappings =
    isEmpty && imported.others?.length
      ? []
      : [await importedMapping(imported.mapping ?? { value: {}, place }, imported, reading)];
  return { value, place: at, mappings, isImported: true };
}

async function loadOwn(
  document: Document,
  reading: Reading,
): Promise<Omit<LoadedConfig, 'imports'>> {
  const { place } = document;
  if (holdsOnlyMocks(document.value)) {
    const mapping = await loadMapping({ value: { from: DEFAULT_FROM }, place }, reading);
    mapping.mocks = await mocksIn(document, reading);
    const isImported = mapping.mocks.length > 0 && mapping.mocks.every((one) => one.isImported);
    return { value: {}, place, mappings: [withIncluded(mapping, reading.imports)], isImported };
  }

  const { mappings: written = [], ...value } =
    validate(settings, document.value ?? {}, place) ?? {};
  const mappings: LoadedMapping[] = [];
  for (const [at, one] of written.entries()) {
    mappings.push(await loadMapping({ value: one, place: place.at('mappings', at) }, reading));
  }
  return { value, place, mappings };
}

async function loadDocument(document: Document, reading: Reading): Promise<LoadedConfig> {
  const { imported, place } = document;
  const config = await (imported
    ? loadImported(imported, place, reading)
    : loadOwn(document, reading));
  for (const other of reading.imports.flatMap(({ others = [] }) => others))
    config.mappings.push(await importedMapping(other, other, reading));
  return { ...config, imports: reading.imports };
}

async function readRoot(
  path: string,
  options: Located<ImportOptions>,
  reading: Reading,
): Promise<Document | undefined> {
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const file = isFolder ? configFileIn(path) : path;
  if (!file) {
    const place = new Place({ name: displayPath(path), folder: path }, reading.problems);
    return (await readClaimed(path, options, reading)) ?? { value: { include: '.' }, place };
  }
  reading.chain.push(file);
  try {
    return await readDocument(file, options, reading);
  } catch (error) {
    const remedy = 'Check the path, or write a config with "mockover init".';
    throw new UserError(`Cannot read ${displayPath(file)}: ${whyUnreadable(error)}. ${remedy}`);
  }
}

/** Loads a file, a folder or a program's object. What it reads is added to the `inputs`. */
export async function loadConfig(
  source: string | object,
  options: ImportOptions,
  given: Omit<Reading, 'chain' | 'imports'>,
): Promise<LoadedConfig> {
  const reading: Reading = { ...given, chain: [], imports: [] };
  const { problems } = reading;
  const placeOf = (name: string): Place => new Place({ name, folder: process.cwd() }, problems);
  const place = placeOf('config');
  const root =
    typeof source === 'string'
      ? await readRoot(resolve(source), { value: options, place: placeOf('flags') }, reading)
      : { value: source, place };
  if (!root) problems.throwIfErrors();
  return loadDocument(root ?? { value: {}, place }, reading);
}
