import { isMap, plainInteger } from '../config/json.js';

/** A deep copy that holds only JSON values, and a `bigint` only where a number would not do. */
export function toJsonValue(value: unknown): unknown {
  if (typeof value === 'bigint' || value instanceof BigInt) return plainInteger(value.valueOf());
  if (typeof value !== 'object' || value === null) return value ?? null;
  if (value instanceof Date) return value.toJSON();
  if (Array.isArray(value)) return value.map(toJsonValue);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, toJsonValue(part)]));
}

/** A value as an error message names it. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (Array.isArray(value)) return value.length > 0 ? 'a list' : 'an empty list';
  return isMap(value) ? 'a map' : String(value);
}
