import { isSafeNumber, LosslessNumber, parse, stringify } from 'lossless-json';

export type JsonMap = Record<string, unknown>;

/** A number that a double cannot hold as it was written. */
export class LongDecimal extends LosslessNumber {
  /** Makes `JSON.stringify` give up, as it does on a `bigint`, so that the exact writer runs. */
  toJSON(): never {
    throw new TypeError(`JSON.stringify would round ${this.value}`);
  }
}

export const isMap = (value: unknown): value is JsonMap =>
  typeof value === 'object' &&
  value !== null &&
  !Array.isArray(value) &&
  !(value instanceof LongDecimal);

export const isStructure = (value: unknown): value is JsonMap | unknown[] =>
  isMap(value) || Array.isArray(value);

/** Whether a parsed value is a number, of any size. */
export const isNumeric = (value: unknown): boolean =>
  typeof value === 'number' || typeof value === 'bigint' || value instanceof LongDecimal;

/** As JSON Schema names it, but that every number is a `number`. */
export function jsonTypeOf(value: unknown): string {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  return isNumeric(value) ? 'number' : typeof value;
}

/** A copy with ordinary numbers, which are all that validators know. */
export function withPlainNumbers(value: unknown): unknown {
  if (isNumeric(value)) return Number(String(value));
  if (Array.isArray(value)) return value.map(withPlainNumbers);
  if (!isMap(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, one]) => [key, withPlainNumbers(one)]),
  );
}

export const isTexts = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((one) => typeof one === 'string');

/** A `bigint` only where a number will not do, since JSON with one is slow to write. */
export const plainInteger = (whole: bigint): number | bigint =>
  Number.isSafeInteger(Number(whole)) ? Number(whole) : whole;

// A double holds 15 digits for certain. The exact parser is five times slower, so it runs only
// when the text may hold more, or an exponent out of range.
const LONG_NUMBER = /\d[\d.]{15}|\d[eE][+-]?\d{3}/;

function exactNumber(text: string): unknown {
  if (/^-?\d+$/.test(text)) return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
  return isSafeNumber(text) ? Number(text) : new LongDecimal(text);
}

const parseWith = (text: string, parseNumber: (text: string) => unknown): unknown =>
  parse(text, null, { parseNumber, onDuplicateKey: ({ newValue }) => newValue });

/** `JSON.parse`, except that no number is rounded: long integers become `bigint`. */
export function parseJson(text: string): unknown {
  return LONG_NUMBER.test(text) ? parseWith(text, exactNumber) : JSON.parse(text);
}

/** The value of a text, or nothing if it is not JSON. */
export function jsonIn(text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}

/** Also keeps the spelling of numbers: to a typed client, `1.0` is not `1`. */
export const parseJsonVerbatim = (text: string): unknown =>
  parseWith(text, (number) =>
    String(Number(number)) === number ? Number(number) : new LongDecimal(number),
  );

/** `JSON.stringify` for what `parseJson` returns. */
export function stringifyJson(value: unknown, indent?: number): string {
  try {
    return JSON.stringify(value, null, indent) ?? 'null';
  } catch {
    return stringify(value, null, indent) ?? 'null';
  }
}

/** A value as text: strings as they are, structures as JSON. */
export function asText(value: unknown): string {
  if (typeof value === 'string') return value;
  return isStructure(value) ? stringifyJson(value) : String(value);
}

/** A value as text, cut short for a message. */
export function brief(value: unknown): string {
  const text = asText(value);
  return text.length > 80 ? `${text.slice(0, 80)}…` : text;
}

/** Whether a text starts as a JSON list or map does. */
export const looksLikeJson = (text: string): boolean => /^\s*[{[]/.test(text);
