import { existsSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Foreign, Format, Imported } from './format.js';
import { type Inputs, watchFolder } from './inputs.js';
import { isMap } from './json.js';
import { type Located, Place } from './place.js';
import type { Problems } from './problems.js';
import {
  displayPath,
  parseJsonFile,
  parseLargeFile,
  readText,
  withSettingsExpanded,
} from './read-file.js';
import { SETTING_KEYS } from './schema/config.js';
import type { ImportOptions } from './schema/include.js';
import { didYouMean, nearest } from './suggest.js';
import { MAX_YAML } from './yaml-review.js';

/** A file of ours, or the translation of one in another format. */
export type Document = Located<unknown> & { imported?: Imported };

export interface DocumentSetting {
  problems: Problems;
  formats: Format[];
  inputs: Inputs;
}

const OURS = 'mockover';

const namesOf = (formats: Format[]): string[] => [OURS, ...formats.map(({ name }) => name)];

function checkOptions(
  { value, place }: Located<ImportOptions>,
  format: Format | undefined,
  formats: Format[],
): void {
  for (const key of Object.keys(value) as (keyof ImportOptions)[]) {
    const takers = formats.filter(({ takes }) => takes.includes(key));
    if (value[key] === undefined || takers.length === 0 || (format && takers.includes(format)))
      continue;
    const names = takers.map(({ name }) => name).join(' and ');
    place
      .at(key)
      .warn(`"${key}" applies to ${names} files, and so not to a ${format?.name ?? OURS} file.`);
  }
}

/** The formats that a file may be in. Nothing after an error. */
function candidates(
  { value, place }: Located<ImportOptions>,
  formats: Format[],
): Format[] | undefined {
  const stated = value.format?.toLowerCase();
  if (!stated) return formats;
  const names = namesOf(formats);
  if (names.includes(stated)) return formats.filter(({ name }) => name === stated);
  const remedy = didYouMean(stated, names, `Use ${names.join(', ')}.`);
  place.at('format').error(`unknown format "${value.format}". ${remedy}`);
  return undefined;
}

const OUR_KEYS = [
  'mappings',
  'mocks',
  'include',
  'path',
  'path-regex',
  'topic',
  'response',
  'responses',
];

/** Whether no key of it, nor a misspelling, is one that a file of ours would have. */
function isStrange(value: unknown): boolean {
  const maps = [value].flat().filter(isMap);
  const keys = new Set(
    maps.flatMap((map) => Object.keys(map)).filter((key) => !key.startsWith('x-')),
  );
  const isOurs = (key: string): boolean =>
    SETTING_KEYS.includes(key) || nearest(key, OUR_KEYS) !== undefined;
  return keys.size > 0 && ![...keys].some(isOurs);
}

function locator({ located }: Inputs): Foreign['locate'] {
  return (name, place) => {
    const fixed = name.replace(/[^/\\]*?\{\{.*/s, '');
    const own = place.resolve(fixed);
    const found = existsSync(own) || !existsSync(resolve(fixed)) ? own : resolve(fixed);
    const path = fixed === name ? found : `${found}/${name.slice(fixed.length)}`;
    located.add(path);
    return path;
  };
}

function withWholePaths({ value, place }: Located<ImportOptions>): ImportOptions {
  const whole = (path: string | undefined): string | undefined => path && place.resolve(path);
  return { ...value, 'mocks-file': whole(value['mocks-file']), templates: whole(value.templates) };
}

async function translate(
  document: Located<unknown>,
  format: Format,
  { file, options, inputs }: { file: string; options: Located<ImportOptions>; inputs: Inputs },
): Promise<Document> {
  const importer = await format.load();
  const imported = await importer({
    ...document,
    file,
    options: withWholePaths(options),
    watched: inputs.files,
    watchFolder: (folder, glob) => watchFolder(inputs, folder, glob),
    locate: locator(inputs),
  });
  return { ...document, imported };
}

/** Reads a folder, or a file that is no YAML, if it is in some format. */
export async function readClaimed(
  file: string,
  options: Located<ImportOptions>,
  { problems, formats, inputs }: DocumentSetting,
): Promise<Document | undefined> {
  const isFolder = statSync(file).isDirectory();
  const isStated = options.value.format !== undefined;
  const format = candidates(options, formats)?.find(
    ({ claims, recognises }) =>
      claims && (claims(file, isFolder) || (isStated && (isFolder || !recognises))),
  );
  if (!format) return undefined;
  checkOptions(options, format, formats);
  const place = new Place(
    { name: displayPath(file), folder: isFolder ? file : dirname(file) },
    problems,
  );
  return translate({ value: undefined, place }, format, { file, options, inputs });
}

/** Reads a file of any format. Returns nothing after an error. Throws if it is unreadable. */
export async function readDocument(
  file: string,
  options: Located<ImportOptions>,
  setting: DocumentSetting,
): Promise<Document | undefined> {
  const { problems, formats, inputs } = setting;
  inputs.files.add(file);
  const claimed = await readClaimed(file, options, setting);
  const possible = candidates(options, formats);
  if (claimed || !possible) return claimed;
  const formatsOf = ({ value }: Located<unknown>): Format[] =>
    possible.filter(({ recognises }) => options.value.format || recognises?.(value, options.value));

  const text = readText(file, problems);
  const json = parseJsonFile(file, text, problems);
  // The slower reader finds repeated keys, and is worth its time for a file that people edit.
  const isQuick = json && (text.length > MAX_YAML || formatsOf(json).length > 0);
  const document = isQuick ? json : await parseLargeFile(file, text, problems);
  if (!document) return undefined;

  const [format, rival] = formatsOf(document);
  const choose = 'Name its format with --format, or with "format" in an include.';
  if (format && rival) {
    document.place.error(`this could be a ${format.name} or a ${rival.name} file. ${choose}`);
    return undefined;
  }
  if (!format && !options.value.format && isStrange(document.value)) {
    const known = namesOf(formats).join(', ');
    const asData = "To send it as an answer, use --mock '/path @file'.";
    document.place.error(`this file is in none of the formats: ${known}. ${choose} ${asData}`);
    return undefined;
  }
  checkOptions(options, format, formats);
  if (format) return translate(document, format, { file, options, inputs });
  return withSettingsExpanded(document);
}
