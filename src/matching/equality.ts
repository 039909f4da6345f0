import { asText, isMap, isNumeric } from '../config/json.js';
import { toNumber } from './value-types.js';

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
  if (!isNumeric(a) && !isNumeric(b)) return false;
  const [left, right] = [toNumber(a), toNumber(b)];
  return left <= right && left >= right;
}
