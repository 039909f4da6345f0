import { isMap } from '../../config/json.js';
import type { KeyPath } from '../../config/place.js';
import type { DataFile } from '../../config/read-file.js';

const TEXT_MAPS = new Set<unknown>(['headers', 'queryParams', 'metadata', 'xpath']);
const TEXTS = new Set<unknown>(['username', 'password', 'payload', 'bodyEquals', 'bodyContains']);
const DATA = new Set<unknown>(['body', 'data', 'value', 'seedData', 'resolvers', 'ndjsonItems']);

/** The document, with a number that mockd reads as text in its written form: `2.0` is not `2`. */
export function withSpelling({ value: root, spelling }: Partial<DataFile>): unknown {
  const walk = (value: unknown, path: KeyPath): unknown => {
    if (Array.isArray(value)) return value.map((one, at) => walk(one, [...path, at]));
    if (isMap(value))
      return Object.fromEntries(
        Object.entries(value).map(([key, one]) => [key, walk(one, [...path, key])]),
      );
    // Inside data, such names are the user's own.
    const isData = path.some((key) => DATA.has(key));
    const isText = !isData && (TEXT_MAPS.has(path.at(-2)) || TEXTS.has(path.at(-1)));
    return (typeof value === 'number' && isText && spelling?.(value, path)) || value;
  };
  return walk(root, []);
}
