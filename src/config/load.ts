import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Document } from './documents.js';
import { isMap } from './json.js';
import {
  collectMocks,
  holdsOnlyMocks,
  type LoadedMock,
  mocksIn,
  type Reading,
  readInput,
} from './mock-sources.js';
import { type Located, Place } from './place.js';
import { displayPath, whyUnreadable } from './read-file.js';
import { type Settings, settings } from './schema/config.js';
import type { ImportOptions } from './schema/include.js';
import { type MappingConfig, mappingSettings, type RecordingConfig } from './schema/mapping.js';
import { UserError } from './user-error.js';
import { validate } from './validate.js';

export interface LoadedMapping extends Located<MappingConfig> {
  mocks: LoadedMock[];
  /** Mocks that win over the file's, whatever their path or priority. */
  overrides: LoadedMock[];
  /** Present if what is forwarded is to be written down. */
  recording?: RecordingConfig;
}

/** A validated config. If problems were reported, it holds the parts that were sound. */
export interface LoadedConfig extends Located<Settings> {
  mappings: LoadedMapping[];
  /** Whether it comes from a file in another format. */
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

export async function loadMapping(
  { value: input, place }: Located<unknown>,
  reading: Reading,
): Promise<LoadedMapping> {
  const written = longForm(input);
  // A mapping past repair gets a stand-in, so that its mocks are still checked.
  const mocks = isMap(written) && Array.isArray(written.mocks) ? written.mocks : [];
  const { mocks: unchecked, ...value } =
    validate(mappingSettings, written, place) ?? mappingSettings.parse({ from: 0, mocks });
  const collected = await collectMocks({ ...value, mocks: unchecked }, place, reading);
  return { value, place, mocks: collected, overrides: [] };
}

async function loadDocument(document: Document, reading: Reading): Promise<LoadedConfig> {
  const { place } = document;
  if (document.imported || holdsOnlyMocks(document.value)) {
    const mapping = await loadMapping({ value: { from: DEFAULT_FROM }, place }, reading);
    mapping.mocks = await mocksIn(document, reading);
    return { value: {}, place, mappings: [mapping], isImported: document.imported !== undefined };
  }

  const { mappings: written = [], ...value } =
    validate(settings, document.value ?? {}, place) ?? {};
  const mappings: LoadedMapping[] = [];
  for (const [at, one] of written.entries()) {
    mappings.push(await loadMapping({ value: one, place: place.at('mappings', at) }, reading));
  }
  return { value, place, mappings };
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
    return { value: { include: '.' }, place };
  }
  reading.chain.push(file);
  try {
    return await readInput(file, options, reading);
  } catch (error) {
    const remedy = 'Check the path, or write a config with "mockover init".';
    throw new UserError(`Cannot read ${displayPath(file)}: ${whyUnreadable(error)}. ${remedy}`);
  }
}

/** Loads a file, a folder or a program's object. What it reads is added to the `inputs`. */
export async function loadConfig(
  source: string | object,
  options: ImportOptions,
  given: Omit<Reading, 'chain'>,
): Promise<LoadedConfig> {
  const reading: Reading = { ...given, chain: [] };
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
