import { type Dirent, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';
import { lookup } from 'mime-types';
import { decodeText } from '../../config/decode-text.js';
import type { JsonMap } from '../../config/json.js';
import { whyUnreadable } from '../../config/read-file.js';
import { child, type Part, textOf, Untranslatable } from '../translation/part.js';
import { quoted } from '../translation/when.js';
import type { Scope } from './environment.js';
import { rendered } from './rules.js';
import { type Landing, translateTemplate } from './templates.js';

export interface BodyFile {
  /** Where its name is written. */
  part: Part;
  /** Its name as a template of ours. */
  name: string;
  isComputed: boolean;
  /** The whole path, which may end in a template. */
  path: string;
  type: string | undefined;
}

const TEMPLATED = /json$|^text\/(?:html|css|csv|plain)$|(?:java|type)script$|xml$/;
const OUTSIDE_BRACES = /\{\{.*?\}\}+|[/\\]/gs;
const MAX_LISTED = 5000;
const MAX_TEMPLATE_BYTES = 5 * 1024 * 1024;

const typeOf = (name: string): string | undefined =>
  /\.(?:hbs|handlebars)$/i.test(name)
    ? lookup(extname(name.replace(/\.\w+$/, ''))) || 'text/plain'
    : lookup(extname(name)) || undefined;

/** The oldest routes have `file: {path, sendAsBody}`. */
export const fileNameAt = (holder: Part): Part =>
  child(holder, 'file').value ? child(child(holder, 'file'), 'path') : child(holder, 'filePath');

export function fileOf(holder: Part, scope: Scope): BodyFile {
  const part = fileNameAt(holder);
  // Windows parts folders with backslashes, also just before braces.
  const written = (textOf(part) ?? '').replace(OUTSIDE_BRACES, (one) => (one[1] ? one : '/'));
  if (written.includes('\0')) throw new Untranslatable(part.place, 'this is no file name.');
  const name = translateTemplate(written, part.place, scope, { isValue: true });
  const path = scope.document.locate(name, part.place);
  return { part, name, isComputed: name.includes('{{'), path, type: typeOf(name) };
}

/** What stands after the last slash. */
export function baseNameOf({ name }: BodyFile): string {
  const slash = [...name.matchAll(OUTSIDE_BRACES)].findLast(([one]) => one === '/');
  return name.slice((slash?.index ?? -1) + 1);
}

export const holdsText = ({ type }: BodyFile): boolean =>
  TEMPLATED.test(type ?? '') && !type?.startsWith('image/');

export function textOfFile({ path, part }: BodyFile, { document }: Scope): string {
  document.watched.add(path);
  try {
    return decodeText(readFileSync(path)).text;
  } catch (error) {
    throw new Untranslatable(part.place, `cannot read this file: ${whyUnreadable(error)}.`);
  }
}

/** A file whose templates need no rewriting stays a file. Any other becomes a `template`. */
export function renderedFile(file: BodyFile, scope: Scope, landing: Landing): JsonMap {
  const { path, isComputed, part } = file;
  if (!holdsText(file)) return { file: path };
  if (isComputed) return { file: path, templated: true };
  scope.document.watched.add(path);
  if (!existsSync(path)) return { file: path };
  if (statSync(path).size > MAX_TEMPLATE_BYTES) {
    scope.losses.note(part.place, 'a file over 5 MB is sent as it is, even if it holds templates.');
    return { file: path };
  }
  const text = textOfFile(file, scope);
  if (!text.includes('{{')) return { file: path };
  const template = translateTemplate(text, part.place, scope, landing);
  return template === text ? { file: path, templated: true } : { template };
}

function entriesIn(folder: string, { part }: BodyFile): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    throw new Untranslatable(part.place, `cannot list ${folder}: ${whyUnreadable(error)}.`);
  }
}

/** Links are left out, since they may lead out of the folder. */
function namesBelow(folder: string, file: BodyFile): string[] {
  const [names, folders] = [[] as string[], ['']];
  for (const inner of folders) {
    for (const entry of entriesIn(join(folder, inner), file)) {
      if (/^\.|^node_modules$/.test(entry.name)) continue;
      if (entry.isDirectory()) folders.push(`${inner}${entry.name}/`);
      else if (entry.isFile()) names.push(inner + entry.name);
    }
    if (names.length + folders.length > MAX_LISTED)
      throw new Untranslatable(
        file.part.place,
        'this name can mean too many files. Name their folder.',
      );
  }
  return names;
}

/** The files that a computed name can mean, and the expression that tells which one it does. */
export interface Listing {
  chosen: string;
  files: BodyFile[];
}

/** The config reloads when such a file appears. */
export function listingOf(file: BodyFile, { document }: Scope): Listing {
  const { path, part } = file;
  const folder = path.slice(0, path.lastIndexOf('/', path.indexOf('{{')));
  const rest = path.slice(folder.length + 1);
  const chosen = rendered(rest);
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return { chosen, files: [] };
  const [start, end] = [rest.slice(0, rest.indexOf('{{')), rest.slice(rest.lastIndexOf('}') + 1)];
  document.watchFolder(folder, `**/*${extname(`_${end}`)}`);
  const files = namesBelow(folder, file)
    .filter((name) => name.startsWith(start) && name.endsWith(end) && !name.includes('{{'))
    .sort()
    .map((name) => ({
      part,
      name,
      isComputed: false,
      path: join(folder, name),
      type: typeOf(name),
    }))
    .filter((one) => one.path !== document.file);
  return { chosen, files };
}

/** Whether the file is there: known now, or as a `when`. The config reloads when that changes. */
export function presenceOf(file: BodyFile, scope: Scope): boolean | string {
  if (!file.isComputed) {
    scope.document.watched.add(file.path);
    return existsSync(file.path);
  }
  const { chosen, files } = listingOf(file, scope);
  return files.length > 0 && `${chosen} in [${files.map(({ name }) => quoted(name)).join(', ')}]`;
}
