import { looselyEqual } from '../../config/equality.js';
import { didYouMean } from '../../config/suggest.js';
import { entryOf, stepsOf } from '../../http/field-path.js';
import {
  counterOf,
  increment,
  listOf,
  namesIn,
  setCounter,
  setList,
  setValue,
  valueIn,
} from '../../state/operations.js';
import type { Transaction } from '../../state/transaction.js';
import { NOTHING, printed } from '../languages/language.js';
import { COMPUTED, type Helper, helper, numberFrom, type Prepare } from './helper.js';
import { orDefault } from './request.js';

type Operation = (state: Transaction, name: string, ...args: unknown[]) => unknown;

/** A helper whose first argument says what to do. `writes` print nothing. */
export function withOperations(
  facts: Pick<Helper, 'usage' | 'about' | 'example'>,
  reads: Record<string, Operation>,
  writes: Record<string, Operation>,
): Helper {
  const operations = new Map(Object.entries({ ...reads, ...writes }));
  const isSilent = (name: unknown): boolean => Object.hasOwn(writes, printed(name));
  const named = (given: unknown): Operation => {
    const [name, known] = [printed(given), [...operations.keys()]];
    const operation = operations.get(name);
    if (operation) return operation;
    throw new Error(
      `it has no operation "${name}". ${didYouMean(name, known, `Use ${known.join(', ')}.`)}`,
    );
  };
  const prepare: Prepare = async ([known]) => {
    if (known !== COMPUTED) named(known);
    return ([operation, name, ...args], { call }) => {
      const result = named(operation)(call.state, printed(name), ...args);
      return isSilent(operation) ? NOTHING : result;
    };
  };
  return { ...facts, isSilent, prepare };
}

const editList =
  (edit: (entries: readonly unknown[], ...args: unknown[]) => unknown[]): Operation =>
  (state, name, ...args) =>
    setList(state, name, edit(listOf(state, name), ...args));

const takeAt =
  (index: number): Operation =>
  (state, name) => {
    const entries = listOf(state, name);
    if (entries.length > 0) setList(state, name, entries.toSpliced(index, 1));
    return entries.at(index);
  };

export const state: Helper[] = [
  {
    usage: 'state path? default?',
    about:
      'A value, a counter or a list of the [state](state.md), or a part of one. With no path, all.',
    example: "{{state 'user.name'}} {{state.cart}} {{state 'plan' 'free'}}",
    dotted: true,
    run([path, fallback], { call }) {
      const read = (name: string): unknown => valueIn(call.state, name);
      if (path === undefined)
        return Object.fromEntries(namesIn(call.state).map((one) => [one, read(one)]));
      const [name = '', ...steps] = stepsOf(printed(path));
      const whole = read(printed(path));
      return orDefault(whole === undefined ? steps.reduce(entryOf, read(name)) : whole, fallback);
    },
  },
  helper(
    'counter name',
    'A counter. One that was never raised is 0.',
    "{{counter 'visits'}}",
    ([name], { call }) => counterOf(call.state, printed(name)),
  ),
  withOperations(
    {
      usage: 'step-counter operation name number?',
      about: '`get` a counter, or change it with `inc`, `dec`, `set` or `reset`.',
      example: "{{step-counter 'inc' 'seats' 5}}{{step-counter 'get' 'seats'}}",
    },
    { get: counterOf },
    {
      inc: (kept, name, by = 1) => increment(kept, name, numberFrom(by)),
      dec: (kept, name, by = 1) => increment(kept, name, -numberFrom(by)),
      set: (kept, name, to) => setCounter(kept, name, numberFrom(to)),
      reset: (kept, name, to = 0) => setCounter(kept, name, numberFrom(to)),
    },
  ),
  withOperations(
    {
      usage: 'data-store operation name value?',
      about: '`get` a value, with a default, or `set` or `delete` it.',
      example: "{{data-store 'set' 'last' (body 'items.0')}}{{data-store 'get' 'last'}}",
    },
    { get: (kept, name, fallback) => orDefault(valueIn(kept, name), fallback) },
    {
      set: (kept, name, value) => setValue(kept, name, value),
      delete: (kept, name) => kept.delete('value', name),
    },
  ),
  withOperations(
    {
      usage: 'list operation name arguments?…',
      about:
        'Reads a list with `get` (all, or the entry at an index), `size` and `contains`. `pop` and `shift` ' +
        'take an entry out and give it. `push`, `unshift`, `push-unique`, `update` (index, value), ' +
        '`remove` (a value), `delete` (an index) and `reset` change it.',
      example: "{{list 'push' 'queue' 'a' 'b'}}{{list 'pop' 'queue'}} {{list 'get' 'queue'}}",
    },
    {
      get: (kept, name, at) =>
        at === undefined ? listOf(kept, name) : listOf(kept, name).at(numberFrom(at)),
      size: (kept, name) => listOf(kept, name).length,
      contains: (kept, name, value) => listOf(kept, name).some((one) => looselyEqual(one, value)),
      pop: takeAt(-1),
      shift: takeAt(0),
    },
    {
      push: editList((all, ...more) => [...all, ...more]),
      unshift: editList((all, ...more) => [...more, ...all]),
      'push-unique': editList((all, value) =>
        all.some((one) => looselyEqual(one, value)) ? [...all] : [...all, value],
      ),
      update: editList((all, at, value) => all.toSpliced(numberFrom(at), 1, value)),
      remove: editList((all, value) => all.filter((one) => !looselyEqual(one, value))),
      delete: editList((all, at) => all.toSpliced(numberFrom(at), 1)),
      reset: editList(() => []),
    },
  ),
];
