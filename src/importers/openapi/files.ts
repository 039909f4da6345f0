import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { decodeText } from '../../config/decode-text.js';
import type { Foreign } from '../../config/format.js';
import { isMap, isStructure } from '../../config/json.js';
import { type Located, Place } from '../../config/place.js';
import { Problems } from '../../config/problems.js';
import {
  displayPath,
  parseDataFile,
  parseJsonFile,
  readText,
  whyUnreadable,
} from '../../config/read-file.js';
import { messageOf } from '../../config/user-error.js';
import { Untranslatable } from '../translation/part.js';
import type { Part } from './part.js';

const FETCH_TIMEOUT = 15_000;
const MAX_FETCHED = 500;

const isRemote = (url: string): boolean => /^https?:/.test(url);

/** The URL of the file that a reference names. */
export function fileOf(reference: string, base: string): string | undefined {
  const [path = ''] = reference.split('#');
  if (!path) return base;
  return URL.canParse(path, base) ? new URL(path, base).href : undefined;
}

/** Every map in a value, with the keys that lead to it. */
export function* mapsIn(
  value: unknown,
  path: string[] = [],
): Generator<[Record<string, unknown>, string[]]> {
  if (isMap(value)) yield [value, path];
  if (!isStructure(value)) return;
  for (const [key, one] of Object.entries(value)) {
    if (isStructure(one)) yield* mapsIn(one, [...path, key]);
  }
}

/** The files of one description. Each is read once, and a local one only when it is needed. */
export class Files {
  readonly root: Part;
  /** A text stands for the reason why there is no such file. */
  readonly #read = new Map<string, Part | string>();

  constructor(private readonly document: Foreign) {
    const { value, place, file } = document;
    this.root = { value, place, base: pathToFileURL(file).href };
    this.#read.set(this.root.base, this.root);
  }

  /** The file at `url`, which `from` names. */
  open(url: string, from: Part): Part {
    const found = this.#find(url, from);
    if (typeof found === 'string') throw new Untranslatable(from.place, found);
    return found;
  }

  /** The path of a local file that `from` names, which is watched from now on. */
  pathOf(url: string, from: Part): string | undefined {
    // What came over the network must not get to read this computer's files.
    if (!url.startsWith('file:///') || isRemote(from.base) || /%2f/i.test(url)) return undefined;
    const path = from.place.resolve(fileURLToPath(url.replace(/%(?![\da-f]{2})/gi, '%25')));
    this.document.watched.add(path);
    return path;
  }

  /** Fetches each URL that a `$ref` leads to, so that the rest can go on without waiting. */
  async fetchRemote(): Promise<void> {
    const seen = new Set([this.root.base]);
    const visit = async (part: Part): Promise<void> => {
      const visits: Promise<void>[] = [];
      for (const [{ $ref }] of mapsIn(part.value)) {
        const url = typeof $ref === 'string' ? fileOf($ref, part.base) : undefined;
        if (!url || seen.has(url)) continue;
        seen.add(url);
        const loading = isRemote(url) ? this.#fetch(url) : Promise.resolve(this.#find(url, part));
        visits.push(loading.then((one) => (typeof one === 'string' ? undefined : visit(one))));
      }
      await Promise.all(visits);
    };
    await visit(this.root);
  }

  #find(url: string, from: Part): Part | string {
    if (url === from.base || isRemote(url)) {
      const remedy = 'Pass --remote-refs, or set "remote-refs: true" on the include.';
      return this.#read.get(url) ?? `${url} is fetched only on request. ${remedy}`;
    }
    const path = this.pathOf(url, from);
    if (!path) return `${url} cannot be read from here. Name a file beside this one, or a URL.`;
    const found = this.#read.get(url) ?? this.#readFile(url, path);
    this.#read.set(url, found);
    return found;
  }

  #readFile(url: string, path: string): Part | string {
    try {
      return this.#parse(url, path, readText(path, this.root.place.problems));
    } catch (error) {
      const remedy = 'The path counts from the folder of this file.';
      return `cannot read ${displayPath(path)}: ${whyUnreadable(error)}. ${remedy}`;
    }
  }

  async #fetch(url: string): Promise<Part | string> {
    const isOverLimit = this.#read.size > MAX_FETCHED;
    this.#read.set(url, `${url} is not fetched, since the limit is ${MAX_FETCHED} files.`);
    try {
      if (!isOverLimit) {
        const response = await fetch(url, { signal: AbortSignal.timeout(FETCH_TIMEOUT) });
        const { text } = decodeText(Buffer.from(await response.arrayBuffer()));
        if (!response.ok) throw new Error(`the answer is ${response.status}`);
        this.#read.set(url, this.#parse(url, undefined, text.replace(/\r\n?/g, '\n')));
      }
    } catch (error) {
      const reason = messageOf((error as Error).cause ?? error).replace(/\.$/, '');
      this.#read.set(url, `cannot fetch ${url}: ${reason}.`);
    }
    return this.#read.get(url) as Part | string;
  }

  #parse(url: string, path: string | undefined, text: string): Part | string {
    // A syntax error there spoils only the operations that need this file.
    const own = new Problems();
    const file = path ?? this.document.file;
    const parsed: Located<unknown> | undefined =
      parseJsonFile(file, text, own) ?? parseDataFile(file, text, own);
    const name = path ? displayPath(path) : url;
    if (!parsed) {
      const [first] = own.errors;
      return `cannot read ${name}, at line ${first?.position?.line}: ${first?.message}`;
    }
    const { source, problems } = this.root.place;
    const place = new Place(
      { ...source, name, folder: dirname(file), file: parsed.place.source.file },
      problems,
    );
    return { value: parsed.value, place, base: url };
  }
}
