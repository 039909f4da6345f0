import { isTruthy } from '../../config/equality.js';
import { isMap } from '../../config/json.js';
import { entryOf, stepsOf } from '../../http/field-path.js';
import { remove, setValue, valueIn } from '../../state/operations.js';
import type { Transaction } from '../../state/transaction.js';
import { printed } from '../languages/language.js';
import { effect, type Helper, numberFrom, type Prepare } from './helper.js';
import { orDefault } from './request.js';
import { prepareSelect } from './select.js';
import { withOperations } from './state.js';

/** A named value, or the part of it at a path, or else a default. */
const readValue: Prepare = async ([, known]) => {
  const select = await prepareSelect(known);
  return ([name, path, fallback], { call }) => {
    const value = valueIn(call.state, printed(name));
    return orDefault(printed(path) ? select(value, path) : value, fallback);
  };
};

/** A copy with the part at `steps` edited. An edit that gives nothing removes it. */
function editedAt(
  holder: unknown,
  [step, ...rest]: string[],
  edit: (old: unknown) => unknown,
): unknown {
  if (step === undefined) return edit(holder);
  const part = editedAt(entryOf(holder, step), rest, edit);
  if (part === undefined && entryOf(holder, step) === undefined) return holder;
  if (!Array.isArray(holder)) return { ...(isMap(holder) ? holder : {}), [step]: part };
  if (!/^\d+$/.test(step)) throw new Error(`"${step}" is no index, and the value there is a list`);
  return holder.toSpliced(Number(step), 1, ...(part === undefined ? [] : [part]));
}

const editing =
  (edit: (old: unknown, value: unknown) => unknown) =>
  (state: Transaction, name: string, path?: unknown, value?: unknown): void => {
    const steps = stepsOf(printed(path ?? '').replace(/^\$(?=$|[.[])/, ''));
    const edited = editedAt(valueIn(state, name), steps, (old) => edit(old, value));
    if (edited === undefined) remove(state, name);
    else setValue(state, name, edited);
  };

const step = (sign: number): ReturnType<typeof editing> =>
  editing((old, by = 1) => numberFrom(old ?? 0) + sign * numberFrom(by));

export const buckets: Helper[] = [
  {
    usage: 'data name path? default?',
    also: ['dataRaw', 'getGlobalVar'],
    about: 'A value of the state, or the part at a dot path or a JSONPath.',
    example: "{{data 'user' '$.roles[0]'}}",
    prepare: readValue,
  },
  withOperations(
    {
      usage: 'setData operation name path? value?',
      about:
        "Changes a value, or its part at a dot path (`''` for all): `set`, `merge`, `push`, `del`, `inc`, `dec` or `invert`.",
      example: "{{setData 'push' 'user' 'roles' 'editor'}}{{data 'user' 'roles'}}",
    },
    {},
    {
      set: editing((_, value) => value ?? null),
      merge: editing((old, value) =>
        isMap(old) && isMap(value) ? { ...old, ...value } : (value ?? old),
      ),
      push: editing((old, value) => [...(Array.isArray(old) ? old : []), value]),
      del: editing(() => undefined),
      inc: step(1),
      dec: step(-1),
      invert: editing((old) => !isTruthy(old)),
    },
  ),
  effect(
    'setGlobalVar name value',
    'Sets a value of the state.',
    "{{setGlobalVar 'theme' 'dark'}}{{getGlobalVar 'theme'}}",
    ([name, value], { call }) => setValue(call.state, printed(name), value),
  ),
];
