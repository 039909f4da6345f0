import type { JsonMap } from '../../config/json.js';
import type { Located, Place } from '../../config/place.js';
import { displayPath, readText, whyUnreadable } from '../../config/read-file.js';
import { type Part, textOf, Untranslatable } from '../translation/part.js';
import { adapted } from './adapter.js';
import { filesFor, templatesFor } from './script-content.js';
import { usesOf } from './script-uses.js';
import type { Setting } from './setting.js';

export function inlineSource(part: Part): Located<string> {
  const value = textOf(part) ?? '';
  if (!/^\S+\.js$/.test(value.trim())) return { value, place: part.place };
  const remedy = 'For the name of a file, write "javascriptFile".';
  throw new Untranslatable(part.place, `"javascript" holds the code itself. ${remedy}`);
}

export function fileSource(part: Part, { locate, watched }: Setting): Located<string> {
  const { place } = part;
  const path = locate(textOf(part) ?? '', place);
  watched.add(path);
  try {
    const value = readText(path, place.problems);
    return { value, place: place.inFile(displayPath(path), value) };
  } catch (error) {
    throw new Untranslatable(place, `cannot read ${displayPath(path)}: ${whyUnreadable(error)}.`);
  }
}

/** The response that runs a script, which is named at `place`. */
export function scriptResponse(source: string, place: Place, setting: Setting): JsonMap {
  const uses = usesOf(source);
  if (!/\bresponse\b/.test(source))
    throw new Untranslatable(place, 'the script needs a function response(request, cache).');
  // The sandbox reports a syntax error with its line, best with nothing around it.
  if (!uses) return { script: source };
  const files = uses.files.length > 0 ? filesFor(uses, place, setting) : undefined;
  const found = templatesFor(uses, place, setting);
  const templates = uses.templates.length + found.size > 0 ? found : undefined;
  return { script: adapted({ source, files, templates, takes: uses.takes }) };
}
