import { brief, isNumeric, plainInteger, stringifyJson } from '../config/json.js';
import type { Entry } from './entry.js';
import type { Transaction } from './transaction.js';

// Values, counters and lists are stored apart. To a user they are one set of names, so a counter
// goes on from a number that was set under its name, and a list from a list.

const NAMED = ['value', 'counter', 'list'] as const;

/** `ttl` is in milliseconds. Without one, an entry that is changed keeps the time that it had. */
const expiry = (state: Transaction, ttl: number | undefined, old?: Entry): number | undefined =>
  ttl === undefined ? old?.expires : state.rules.now() + ttl;

function entryFor(state: Transaction, kind: 'counter' | 'list', name: string): Entry | undefined {
  const own = state.entry(kind, name);
  if (own) return own;
  const entry = state.entry('value', name);
  return (kind === 'list' ? Array.isArray : isNumeric)(entry?.value) ? entry : undefined;
}

function update(
  state: Transaction,
  kind: 'counter' | 'list',
  name: string,
  value: unknown,
  ttl?: number,
): void {
  const old = entryFor(state, kind, name);
  if (old && !state.entry(kind, name)) state.delete('value', name);
  state.set(kind, name, value, expiry(state, ttl, old));
}

export const valueIn = (state: Transaction, name: string): unknown =>
  (state.entry('value', name) ?? state.entry('counter', name) ?? state.entry('list', name))?.value;

export function setValue(state: Transaction, name: string, value: unknown, ttl?: number): void {
  if (isNumeric(value)) state.delete('counter', name);
  if (Array.isArray(value)) state.delete('list', name);
  state.set('value', name, value, expiry(state, ttl));
}

export function remove(state: Transaction, name: string): void {
  for (const kind of NAMED) state.delete(kind, name);
}

export const namesIn = (state: Transaction): string[] => [
  ...new Set(NAMED.flatMap((kind) => state.names(kind))),
];

export const counterOf = (state: Transaction, name: string): number | bigint => {
  const value = entryFor(state, 'counter', name)?.value ?? 0;
  return typeof value === 'bigint' ? value : Number(String(value));
};

export const setCounter = (
  state: Transaction,
  name: string,
  count: number | bigint,
  ttl?: number,
): void => update(state, 'counter', name, count, ttl);

export function increment(state: Transaction, name: string, by: number, ttl?: number): void {
  const count = counterOf(state, name);
  const isWhole = Number.isInteger(by) && Number.isInteger(Number(count));
  // Fifteen digits are what a double holds for certain, so 0.1 and 0.2 make 0.3.
  setCounter(
    state,
    name,
    isWhole
      ? plainInteger(BigInt(count) + BigInt(by))
      : Number((Number(count) + by).toPrecision(15)),
    ttl,
  );
}

export const listOf = (state: Transaction, name: string): readonly unknown[] =>
  (entryFor(state, 'list', name)?.value as unknown[] | undefined) ?? [];

export const setList = (
  state: Transaction,
  name: string,
  entries: readonly unknown[],
  ttl?: number,
): void => update(state, 'list', name, entries, ttl);

/** The name, if it is free or holds the right sort of value. */
export function holding(state: Transaction, name: string, sort: 'number' | 'list'): string {
  const isRight = sort === 'list' ? Array.isArray : isNumeric;
  const value = valueIn(state, name);
  if (
    value === undefined ||
    isRight(value) ||
    state.entry(sort === 'list' ? sort : 'counter', name)
  )
    return name;
  throw new Error(`"${name}" in the state is ${brief(stringifyJson(value))}, which is no ${sort}`);
}
