export type JsonMap = Record<string, unknown>;

export const isMap = (value: unknown): value is JsonMap =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A `number` where that is exact, and otherwise the `bigint` itself. */
export const narrow = (integer: bigint): number | bigint =>
  Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;

/** A deep copy that holds only JSON values, and a `bigint` only where a number would not do. */
export function toJsonValue(value: unknown): unknown {
  if (typeof value === 'bigint' || value instanceof BigInt) return narrow(value.valueOf());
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
