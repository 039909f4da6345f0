import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, relative } from 'node:path';
import { decodeText } from './decode-text.js';
import { expandSettings } from './expand-settings.js';
import { type Located, Place } from './place.js';
import { type Problems, problemInText } from './problems.js';
import { codeOf, messageOf } from './user-error.js';
import { parseYaml, type YamlDocument } from './yaml-document.js';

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

type DataFile = Located<unknown> & Pick<YamlDocument, 'spelling'>;

/**
 * Reads a YAML or JSON file. Returns nothing after a syntax error, which it reports. Throws if the
 * file cannot be read.
 */
export function readDataFile(file: string, problems: Problems): DataFile | undefined {
  const decoded = decodeText(readFileSync(file));
  const text = decoded.text.replace(/\r\n?/g, '\n');
  const name = displayPath(file);
  if (decoded.guessed) {
    const message = 'the file is not UTF-8, so it was read as Windows-1252. Save it as UTF-8.';
    problems.add({ severity: 'warning', where: name, message });
  }

  const { value, mistakes, locate, spelling } = parseYaml(text);
  for (const { position, message } of mistakes) {
    problems.add(problemInText({ name, text }, position, message));
  }
  if (mistakes.length > 0) return undefined;

  const place = new Place({ name, folder: dirname(file), file: { text, locate } }, problems);
  return { value, place, spelling };
}

/** As `readDataFile`, with the file's settings expanded. */
export function readConfigFile(file: string, problems: Problems): Located<unknown> | undefined {
  const document = readDataFile(file, problems);
  if (!document) return undefined;
  const { value, place, spelling } = document;
  return { value: expandSettings(value, place, { env: process.env, spelling }), place };
}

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
