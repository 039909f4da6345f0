import { asText, isMap, isNumeric } from './json.js';

/** The number that a value is or spells; otherwise NaN, which fails every comparison. */
export function toNumber(value: unknown): number | bigint {
  if (typeof value === 'bigint' || typeof value === 'number') return value;
  if (isNumeric(value)) return Number(String(value));
  if (typeof value !== 'string' || value.trim() === '') return Number.NaN;
  return /^-?\d{16,}$/.test(value) ? BigInt(value) : Number(value);
}

/** Negative if `a` comes first: as numbers where both are, else as text. NaN if they have no order. */
export function compare(a: unknown, b: unknown): number {
  let sides: (number | bigint | string)[] = [toNumber(a), toNumber(b)];
  if (sides.some(Number.isNaN) && typeof a === 'string' && typeof b === 'string') sides = [a, b];
  const [left = Number.NaN, right = Number.NaN] = sides;
  if (left < right) return -1;
  if (left > right) return 1;
  return left <= right ? 0 : Number.NaN;
}

/** Nothing, `false`, zero, empty text and an empty list count as false. */
export const isTruthy = (value: unknown): boolean =>
  Array.isArray(value) ? value.length > 0 : Boolean(value);

/** Equal as text, or as numbers where one side is a number; structures entry by entry. */
export function looselyEqual(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((entry, at) => looselyEqual(entry, b[at]));
  }
  if (isMap(a) && isMap(b)) {
    const keys = Object.keys(a);
    const same = (key: string): boolean => Object.hasOwn(b, key) && looselyEqual(a[key], b[key]);
    return keys.length === Object.keys(b).length && keys.every(same);
  }
  if (asText(a) === asText(b)) return true;
  return (isNumeric(a) || isNumeric(b)) && compare(a, b) === 0;
}
