import { type Dirent, opendirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../../config/decode-text.js';
import { isMap } from '../../config/json.js';
import { parseYaml } from '../../config/yaml-document.js';

const isEndpoint = (one: unknown): boolean =>
  isMap(one) && ((isMap(one.http) && 'api' in one.http) || isMap(one.graphQL));

const isIncludes = (list: unknown[]): boolean =>
  list.every((one) => typeof one === 'string') &&
  list.some((one) => /\.ya?ml$|^[\w.-][\w./-]*\/[\w-]*$/.test(one));

/** One endpoint, a list that has one, or a list of nothing but paths. */
export const isVoodoo = (document: unknown): boolean =>
  Array.isArray(document)
    ? document.some(isEndpoint) || isIncludes(document)
    : isEndpoint(document);

const MAX_ENTRIES = 1000;
const MAX_FILES = 20;
const MAX_SIZE = 1_000_000;

/** Some of the files below a folder, the shallowest first. */
function someFilesIn(root: string): string[] {
  const [folders, files] = [[root], [] as string[]];
  let left = MAX_ENTRIES;
  for (const folder of folders) {
    if (left <= 0) break;
    const listing = opendirSync(folder);
    const next = (): Dirent | null => (left-- > 0 ? listing.readSync() : null);
    for (let entry = next(); entry; entry = next()) {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      (entry.isDirectory() ? folders : files).push(join(folder, entry.name));
    }
    listing.closeSync();
  }
  return files;
}

/** Whether it has an endpoint in a `.yml` file, and no sign of a mock of ours beside it. */
export function isVoodooFolder(folder: string): boolean {
  try {
    const files = someFilesIn(folder);
    const textsOf = (name: RegExp): string[] =>
      files
        .filter((file) => name.test(file))
        .slice(0, MAX_FILES)
        .filter((file) => (statSync(file, { throwIfNoEntry: false })?.size ?? MAX_SIZE) < MAX_SIZE)
        .map((file) => decodeText(readFileSync(file)).text);
    const itemsIn = (texts: string[], sign: RegExp): unknown[] =>
      texts.filter((text) => sign.test(text)).flatMap((text) => parseYaml(text).value);
    if (!itemsIn(textsOf(/\.yml$/), /\b(?:api|graphQL)["']?\s*:/).some(isEndpoint)) return false;
    const isOurs = (one: unknown): boolean =>
      isMap(one) &&
      ('mocks' in one || ('path' in one && ('response' in one || 'responses' in one)));
    return !itemsIn(textsOf(/\.(?:ya?ml|json)$/), /\b(?:responses?|mocks)["']?\s*:/).some(isOurs);
  } catch {
    return false;
  }
}
