import { brief, isNumeric, plainInteger, stringifyJson } from '../config/json.js';
import {
  counterOf,
  holding,
  increment,
  listOf,
  namesIn,
  remove,
  setCounter,
  setList,
  setValue,
  valueIn,
} from '../state/operations.js';
import type { Transaction } from '../state/transaction.js';

type Method = (state: Transaction, ...args: unknown[]) => unknown;

const shown = (value: unknown): string => brief(stringifyJson(value));

function nameOf(name: unknown): string {
  if (typeof name === 'string' && name !== '') return name;
  throw new Error(`a name in the state must be a text that is not empty, not ${shown(name)}`);
}

function millisecondsOf(seconds: unknown): number | undefined {
  if (seconds === undefined || seconds === null) return undefined;
  if (typeof seconds === 'number' && seconds > 0) return Math.ceil(seconds * 1000);
  throw new Error(`a time to live must be a number of seconds over 0, not ${shown(seconds)}`);
}

const set: Method = (state, name, value, ttl) =>
  setValue(state, nameOf(name), value, millisecondsOf(ttl));

/** What `state` does. The arguments come from a user's code, and are checked here. */
export const STATE_METHODS = {
  get: (state, name) => valueIn(state, nameOf(name)),
  has: (state, name) => valueIn(state, nameOf(name)) !== undefined,
  keys: (state) => namesIn(state),
  set,
  delete: (state, name) => remove(state, nameOf(name)),
  clear(state) {
    for (const name of namesIn(state)) remove(state, name);
  },
  getOrSet(state, name, value, ttl) {
    const held = valueIn(state, nameOf(name));
    if (held !== undefined) return held;
    set(state, name, value, ttl);
    return value;
  },
  increment(state, given, by) {
    const name = holding(state, nameOf(given), 'number');
    if (typeof by === 'bigint') setCounter(state, name, BigInt(counterOf(state, name)) + by);
    else if (isNumeric(by)) increment(state, name, Number(String(by)));
    else throw new Error(`state.increment adds a number, not ${shown(by)}`);
    const count = counterOf(state, name);
    return typeof count === 'bigint' ? plainInteger(count) : count;
  },
  push(state, given, value) {
    const name = holding(state, nameOf(given), 'list');
    const list = [...listOf(state, name), value];
    setList(state, name, list);
    return list.length;
  },
} satisfies Record<string, Method>;
