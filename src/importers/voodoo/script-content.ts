import { existsSync, readFileSync, statSync } from 'node:fs';
import { escapePath, globSync } from 'tinyglobby';
import { escapeRegExp } from '../../config/escape-regexp.js';
import type { Place } from '../../config/place.js';
import { displayPath, whyUnreadable } from '../../config/read-file.js';
import { Untranslatable } from '../translation/part.js';
import type { NameShape, Uses } from './script-uses.js';
import type { Setting } from './setting.js';

// The sandbox has no files. Those that a script can be seen to name are put into its text.

const MAX_BYTES = 5 * 1024 * 1024;

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

function filesLike(shape: NameShape, { texts }: Uses, place: Place, setting: Setting): string[] {
  if (shape.length === 1) return shape;
  const [start = '', ...rest] = shape;
  const folder = start.slice(0, start.lastIndexOf('/') + 1);
  if (folder) {
    const cwd = setting.locate(folder, place);
    const glob = [start.slice(folder.length), ...rest].map(escapePath).join('*');
    setting.watchFolder(cwd, glob);
    return globSync(glob, { cwd, deep: 3, expandDirectories: false })
      .sort()
      .map((name) => folder + name);
  }
  // With no folder to go by, the name is likely among the script's own texts.
  const whole = (text: string): string => shape.join(text);
  const named = texts.map(whole).filter((name) => name && isFile(setting.locate(name, place)));
  if (named.length > 0) return named;
  const remedy = 'Start it with a folder, as in "files/" + name.';
  throw new Untranslatable(place, `the script does not show which file it sends. ${remedy}`);
}

/** By the name that the script has for each. */
export function filesFor(uses: Uses, place: Place, setting: Setting): Map<string, Buffer> {
  const files = new Map<string, Buffer>();
  let size = 0;
  for (const name of new Set(uses.files.flatMap((one) => filesLike(one, uses, place, setting)))) {
    const path = setting.locate(name, place);
    setting.watched.add(path);
    try {
      size += statSync(path).size;
      if (!isFile(path)) throw new Error('it is no file');
      if (size <= MAX_BYTES) files.set(name, readFileSync(path));
    } catch (error) {
      const fault = `cannot read ${displayPath(path)}: ${whyUnreadable(error)}`;
      setting.losses.note(place, `${fault}, so the script fails when it sends that file.`);
    }
  }
  if (size <= MAX_BYTES) return files;
  const remedy = 'Send them from a "response" with "file".';
  throw new Untranslatable(place, `the files that the script sends are over 5 MB. ${remedy}`);
}

const partialsIn = (text: string): string[] =>
  [...text.matchAll(/\{\{\s*>\s*([^\s{}]+)/g)].map(([, name = '']) => name);

/** The templates that a script may name, and their partials. */
export function templatesFor(uses: Uses, place: Place, setting: Setting): Map<string, string> {
  const { templates, losses } = setting;
  const namesLike = (shape: NameShape): string[] => {
    if (shape.length === 1) return shape;
    const pattern = new RegExp(`^${shape.map(escapeRegExp).join('.*')}$`);
    return templates.names.filter((name) => pattern.test(name));
  };
  const names = new Set([...uses.templates.flatMap(namesLike), ...uses.texts.flatMap(partialsIn)]);
  const texts = new Map<string, string>();
  for (const name of names) {
    const read = (): string | undefined => templates.read(name, place);
    const text = losses.attempt(read, 'The script goes without it.', () => undefined);
    if (text === undefined) continue;
    texts.set(name, text);
    for (const partial of partialsIn(text)) names.add(partial);
  }
  return texts;
}
