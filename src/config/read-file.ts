import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, relative } from 'node:path';
import { decodeText } from './decode-text.js';
import { expandSettings } from './expand-settings.js';
import { type Located, Place } from './place.js';
import { type Problems, problemInText } from './problems.js';
import { codeOf, messageOf } from './user-error.js';
import { parseYaml } from './yaml-document.js';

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

/**
 * Reads a YAML or JSON file, with its settings expanded. Returns nothing after a syntax error,
 * which it reports. Throws if the file cannot be read.
 */
export function readConfigFile(file: string, problems: Problems): Located<unknown> | undefined {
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
  return { value: expandSettings(value, place, { env: process.env, spelling }), place };
}
