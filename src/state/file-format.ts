import { decodeText } from '../config/decode-text.js';
import { isMap, type JsonMap, parseJson } from '../config/json.js';
import { messageOf } from '../config/user-error.js';
import type { View } from './contents.js';
import { addressOf, type Changes, DELETED, Entry, KINDS, keyOf } from './entry.js';

const FORMAT = 1;

/** JSON, with one entry on each line. */
export function formatState(view: View): string {
  const lines = [...view.keys()].map((key) => {
    const { scope, kind, name } = addressOf(key);
    const { json, expires } = view.get(key) as Entry;
    const head = JSON.stringify({ scope: scope || undefined, kind, name, expires });
    return `\n  ${head.slice(0, -1)},${json ? `"value":${json}` : '"deleted":true'}}`;
  });
  return `{"format": ${FORMAT}, "entries": [${lines.join(',')}\n]}\n`;
}

const FITS = {
  value: (value) => value !== undefined,
  counter: (value) => typeof value === 'number' || typeof value === 'bigint',
  list: Array.isArray,
  collection: (value) => isMap(value) && Array.isArray(value.items) && value.items.every(isMap),
} satisfies Record<string, (value: unknown) => boolean>;

function parseEntry(written: unknown, at: number): [string, Entry] {
  const {
    scope = '',
    kind: named,
    name,
    expires,
    value,
    deleted,
    ...others
  } = isMap(written) ? written : ({} as JsonMap);
  const kind = KINDS.find((one) => one === named);
  const isSound =
    kind &&
    typeof scope === 'string' &&
    typeof name === 'string' &&
    (expires === undefined || typeof expires === 'number') &&
    (deleted === true || FITS[kind](value)) &&
    Object.keys(others).length === 0;
  if (!isSound) throw new Error(`is damaged at its entry ${at + 1}`);
  return [keyOf(scope, kind, name), deleted === true ? DELETED : Entry.of(value, expires)];
}

/** A failure completes the sentence "The state file …". */
export function parseState(bytes: Buffer): Changes {
  let document: unknown;
  try {
    document = parseJson(decodeText(bytes).text);
  } catch (error) {
    throw new Error(`is damaged (${messageOf(error).replace(/\s+/g, ' ')})`);
  }
  const { format, entries } = isMap(document) ? document : ({} as JsonMap);
  if (typeof format === 'number' && format > FORMAT) {
    throw new Error(`has the format ${format}, which needs a newer Mockover`);
  }
  if (format !== FORMAT || !Array.isArray(entries))
    throw new Error('is not one that Mockover wrote');
  return new Map(entries.map(parseEntry));
}
