import { readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, relative } from 'node:path';
import { decodeText } from './decode-text.js';
import { expandSettings } from './expand-settings.js';
import { jsonIn, looksLikeJson } from './json.js';
import { bracketsTooDeep } from './nesting.js';
import { type Located, Place } from './place.js';
import { type Problems, problemInText } from './problems.js';
import { formatSize } from './size.js';
import { codeOf, messageOf } from './user-error.js';
import { locator, parseYaml, type YamlDocument } from './yaml-document.js';

/** A path as the user would type it from the working directory. */
export function displayPath(file: string): string {
  const near = relative(process.cwd(), file);
  return near.startsWith('..') || isAbsolute(near) ? file : near || '.';
}

const READ_FAILURES: Record<string, string> = {
  ENOENT: 'it does not exist',
  ENOTDIR: 'it does not exist',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export const whyUnreadable = (error: unknown): string =>
  READ_FAILURES[codeOf(error) ?? ''] ?? messageOf(error);

export type DataFile = Located<unknown> & Partial<Pick<YamlDocument, 'spelling'>>;

/** Beyond this, finding a line in JSON takes so long that a value's path is shown instead. */
const MAX_LOCATED = 300_000;

/** A HAR file of a long session comes nearest. A text in V8 ends at 512 MB. */
const MAX_FILE = 400 * 1024 * 1024;

/** Throws if the file cannot be read. */
export function readText(file: string, problems: Problems): string {
  if (statSync(file).size > MAX_FILE) throw new Error(`it is over ${formatSize(MAX_FILE)}`);
  const { text, guessed } = decodeText(readFileSync(file));
  if (guessed) {
    const message = 'the file is not UTF-8, so it was read as Windows-1252. Save it as UTF-8.';
    problems.add({ severity: 'warning', where: displayPath(file), message });
  }
  return text.replace(/\r\n?/g, '\n');
}

/** Parses YAML or JSON. Returns nothing after a syntax error, which it reports. */
export function parseDataFile(
  file: string,
  text: string,
  problems: Problems,
  document = parseYaml(text, /\.(?:json|har)$/i.test(file)),
): DataFile | undefined {
  const name = displayPath(file);
  const { value, mistakes, doubts, locate, spelling } = document;
  for (const { position, message } of mistakes) {
    problems.add(problemInText({ name, text }, position, message));
  }
  if (mistakes.length > 0) return undefined;
  for (const { position, message } of doubts) {
    problems.add(problemInText({ name, text }, position, message, 'warning'));
  }
  const place = new Place({ name, folder: dirname(file), file: { text, locate } }, problems);
  return { value, place, spelling };
}

/** From here on, a second parser saves more time than it takes to load. */
const LARGE = 100_000;

/** As `parseDataFile`, but quicker for a large file. */
export async function parseLargeFile(
  file: string,
  text: string,
  problems: Problems,
): Promise<DataFile | undefined> {
  const plain = text.length > LARGE ? await import('./plain-yaml.js') : undefined;
  return parseDataFile(file, text, problems, plain?.parsePlainYaml(text));
}

/** Many times faster than `parseDataFile`, but it lets a repeated key pass. Nothing unless it is JSON. */
export function parseJsonFile(
  file: string,
  text: string,
  problems: Problems,
): Located<unknown> | undefined {
  const value = looksLikeJson(text) && !bracketsTooDeep(text) ? jsonIn(text) : undefined;
  const located =
    text.length > MAX_LOCATED ? undefined : { text, locate: locator(text, new Set()).locate };
  const source = { name: displayPath(file), folder: dirname(file), file: located };
  return value === undefined ? undefined : { value, place: new Place(source, problems) };
}

/** Throws if the file cannot be read. */
export function readDataFile(file: string, problems: Problems): Located<unknown> | undefined {
  const text = readText(file, problems);
  return (
    (text.length > MAX_LOCATED && parseJsonFile(file, text, problems)) ||
    parseDataFile(file, text, problems)
  );
}

export const withSettingsExpanded = ({ value, place, spelling }: DataFile): Located<unknown> => ({
  value: expandSettings(value, place, { env: process.env, spelling }),
  place,
});

/** Reads the data file that a setting names, and has it watched. It reports any failure. */
export function readNamedData(
  file: string,
  place: Place,
  watched: Set<string>,
): Located<unknown> | undefined {
  watched.add(file);
  try {
    return readDataFile(file, place.problems);
  } catch (error) {
    const remedy = 'The path counts from the folder of this file.';
    place.error(`cannot read ${displayPath(file)}: ${whyUnreadable(error)}. ${remedy}`);
    return undefined;
  }
}
