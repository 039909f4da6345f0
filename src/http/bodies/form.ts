import qs from 'qs';
import { decodeText } from '../../config/decode-text.js';
import { isMap, type JsonMap } from '../../config/json.js';

const MAX_FIELDS = 10_000;

const NESTING = {
  depth: 20,
  arrayLimit: MAX_FIELDS,
  parameterLimit: MAX_FIELDS,
  // Lets a field be called "constructor".
  plainObjects: true,
};

/** `a[b]=1&c[]=2` as `{a: {b: '1'}, c: ['2']}`. Throws rather than leave fields out. */
export function parseForm(text: string, charset?: string): JsonMap {
  if (text.split('&', MAX_FIELDS + 1).length > MAX_FIELDS) throw new Error('too many fields');
  const decode = (run: string): string =>
    decodeText(Buffer.from(run.replaceAll('%', ''), 'hex'), charset).text;
  const decoder = (part: string): string => {
    const spaced = part.replaceAll('+', ' ');
    try {
      if (!charset || /^utf-?8$/i.test(charset)) return decodeURIComponent(spaced);
    } catch {
      // A stray percent sign, or bytes that are not UTF-8, spoil only themselves.
    }
    return spaced.replace(/(?:%[\da-f]{2})+/gi, decode);
  };
  return qs.parse(text, { ...NESTING, decoder });
}

/** Nests named values of any type as `parseForm` does. */
export function nestFields(fields: [name: string, value: unknown][]): JsonMap {
  const filled = (slot: unknown): unknown => {
    if (Array.isArray(slot)) return slot.map(filled);
    if (!isMap(slot)) return typeof slot === 'string' ? fields[Number(slot)]?.[1] : slot;
    return Object.fromEntries(Object.entries(slot).map(([key, one]) => [key, filled(one)]));
  };
  const slots = fields.map(([name], at) => `${encodeURIComponent(name)}=${at}`);
  return filled(parseForm(slots.join('&'))) as JsonMap;
}
