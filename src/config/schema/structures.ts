import * as z from 'zod';
import { isMap } from '../json.js';
import { nearest } from '../suggest.js';

/** Keys where `null` is a value. Anywhere else, a key with nothing after it counts as absent. */
const NULLABLE = new Set(['json', 'equals', 'not', 'value']);

/** Says which forms a value may take, for a union or a container that got none of them. */
export const expecting = (expected: string): { error: string } => ({ error: expected });

/** `Date`, `RegExp` and so on. Nothing for an ordinary object. */
export const kindOfObject = (value: unknown): string | undefined =>
  /^\[object (?!Object|Module)(\w+)/.exec(Object.prototype.toString.call(value))?.[1];

function withoutBlanks(input: unknown): unknown {
  if (!isMap(input)) return input;
  // A Date or a Map has no keys of its own, and would pass for an empty section.
  if (kindOfObject(input)) return String(input);
  const kept = Object.entries(input).filter(
    ([key, value]) =>
      !key.startsWith('x-') && value !== undefined && (value !== null || NULLABLE.has(key)),
  );
  return Object.fromEntries(kept);
}

function unknownKey(key: string, label: string, known: string[], hint?: string): string {
  const guess = nearest(key, known);
  const remedy = hint ?? (guess ? `Did you mean "${guess}"?` : `It takes ${known.join(', ')}.`);
  return `unknown key "${key}" in ${label}. ${remedy}`;
}

/** What the objects built by `section` have in JSON Schema. */
export const sections = new WeakSet<object>();

/**
 * A map with fixed keys. `label` names it in errors; `misplaced` has the remedy for keys that
 * people expect here. It is built when a config first has it, since building all takes 50 ms.
 */
export function section<Shape extends z.ZodRawShape>(
  label: string,
  given: Shape | (() => Shape),
  misplaced: Record<string, string> = {},
): z.ZodType<z.output<z.ZodObject<Shape>>, z.input<z.ZodObject<Shape>>> {
  const shape = (): Shape => (typeof given === 'function' ? given() : given);
  return z.preprocess(
    withoutBlanks,
    z.lazy(() => built(label, shape(), misplaced)),
  ) as never;
}

function built(label: string, shape: z.ZodRawShape, misplaced: Record<string, string>): z.ZodType {
  const hints = new Map(Object.entries(misplaced));
  const refused = z.custom(() => false, {
    params: { isKey: true },
    error: ({ path }) => {
      const key = String(path?.at(-1));
      return unknownKey(key, label, Object.keys(shape), hints.get(key));
    },
  });
  const object = z.object(shape, expecting('a map of keys and values')).catchall(refused);
  sections.add(object);
  return object;
}

export const list = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> =>
  z.array(item, expecting('a list, with "- " before each entry'));

/** The message of a union whose mistakes are best told by its first form. */
export const AS_FIRST_FORM = 'as its first form';

/** One value or a list of them; always a list once read. */
export const oneOrMore = <Output, Input>(
  item: z.ZodType<Output, Input>,
): z.ZodType<Output[], Input | Input[]> =>
  z.union([item.transform((one) => [one]), z.array(item)], expecting(AS_FIRST_FORM)) as never;

/** A map whose keys are the user's own names. */
export const names = <Value extends z.ZodType>(
  value: Value,
  key: z.ZodString = z.string(),
): z.ZodRecord<z.ZodString, Value> => z.record(key, value, expecting('a map of names to values'));

/** A check for keys that exclude each other. */
export function atMostOne(keys: readonly string[], label: string) {
  return (value: Record<string, unknown>, context: z.RefinementCtx): void => {
    const [first, second] = keys.filter((key) => value[key] !== undefined);
    if (!second) return;
    const message = `${label} has both "${first}" and "${second}". Keep one of them.`;
    context.addIssue({ code: 'custom', path: [second], message, params: { isKey: true } });
  };
}
