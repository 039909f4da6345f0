import { unescape as unescapePercents } from 'node:querystring';
import { brief, isMap } from '../../config/json.js';
import { didYouMean } from '../../config/suggest.js';
import { child, fieldsOf, Untranslatable } from '../translation/part.js';
import { type Files, fileOf, mapsIn } from './files.js';
import type { Part } from './part.js';

const descend = (part: Part, keys: string[]): Part => keys.reduce<Part>(child, part);

export const isReference = ({ value }: Part): boolean => isMap(value) && '$ref' in value;

/** Finds what a `$ref` points at. */
export class References {
  readonly #targets = new Map<string, Part>();
  readonly #names = new Map<string, Map<unknown, string[]>>();

  constructor(private readonly files: Files) {}

  /** One step: the value that the text of `reference` names. */
  target(reference: Part): Part {
    const { value, base, place } = reference;
    if (typeof value !== 'string') {
      const remedy = 'In YAML, put it in quotes, since # starts a comment.';
      throw new Untranslatable(place, `"$ref" must be text, not ${brief(value)}. ${remedy}`);
    }
    const key = `${base} ${value}`;
    const found = this.#targets.get(key) ?? this.#lookUp(value, reference);
    this.#targets.set(key, found);
    return found;
  }

  /** The part itself, or the end of the chain of references that it starts. */
  follow(start: Part): Part {
    const seen = new Set<unknown>();
    let part = start;
    for (; isReference(part); part = this.target(child(part, '$ref'))) {
      if (seen.has(part.value)) {
        const message = 'this "$ref" only leads back to itself. Point it at a definition.';
        throw new Untranslatable(start.place.at('$ref'), message);
      }
      seen.add(part.value);
    }
    return part;
  }

  #lookUp(text: string, reference: Part): Part {
    const [address = '', fragment = ''] = text.split('#');
    const url = fileOf(text, reference.base);
    if (!url) throw new Untranslatable(reference.place, `the "$ref" "${text}" is no path or URL.`);
    const identified =
      address && this.#named(this.files.open(reference.base, reference), `id ${address}`);
    let part = identified || this.files.open(url, reference);

    const pointsAtNothing = (remedy: string): Untranslatable =>
      new Untranslatable(reference.place, `the "$ref" "${text}" points at nothing. ${remedy}`);
    if (fragment && !fragment.startsWith('/')) {
      const anchored = this.#named(part, `anchor ${fragment}`);
      if (!anchored) throw pointsAtNothing('A path to a value starts with "#/".');
      return anchored;
    }
    // RFC 6901, section 6.
    for (const step of fragment.split('/').slice(1)) {
      const key = unescapePercents(step).replaceAll('~1', '/').replaceAll('~0', '~');
      // A bundled description often has a file in the place of `components` or one of its maps.
      const isDetour = isReference(part) && !(key in fieldsOf(part)) && part.value !== undefined;
      const holder = isDetour ? this.#detour(part) : part;
      part = child(holder, key);
      if (part.value === undefined) {
        throw pointsAtNothing(didYouMean(key, Object.keys(fieldsOf(holder)), `Define "${key}".`));
      }
    }
    return part;
  }

  /** Only into another file, which keeps a pointer that leads through itself from looping. */
  #detour(part: Part): Part {
    return /^[^#]+$/.test(String(fieldsOf(part).$ref)) ? this.target(child(part, '$ref')) : part;
  }

  /** The schema in a file that has a certain `$id` or `$anchor`. */
  #named(file: Part, name: string): Part | undefined {
    const key = `${file.base} ${file.place.path.join('/')}`;
    let names = this.#names.get(key);
    if (!names) {
      names = new Map();
      for (const [{ $id, $anchor }, path] of mapsIn(file.value)) {
        if (typeof $id === 'string') names.set(`id ${$id}`, path);
        if (typeof $anchor === 'string') names.set(`anchor ${$anchor}`, path);
      }
      this.#names.set(key, names);
    }
    const path = names.get(name);
    return path && descend(file, path);
  }
}
