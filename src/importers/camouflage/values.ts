import { asText } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import { call, literal, type Piece, printing } from '../translation/handlebars.js';
import { Untranslatable } from '../translation/part.js';
import { quoted } from '../translation/when.js';
import type { Sources } from './sources.js';

/** A translated expression, in each form that it can take. */
export interface Value {
  /** In our Handlebars. */
  code: string;
  /** Whether it is the list that a JSONPath finds, which reads as its entries parted by commas. */
  isMatches?: boolean | undefined;
  /** In a `when`, if that can say it. */
  when?: string | undefined;
  /** A `when` that holds if it equals a text, for a value that has no `when` itself. */
  whenEquals?: ((text: string) => string) | undefined;
  /** Present if it is known at load. */
  known?: { value: unknown };
  /** The texts and values that it is joined from. */
  pieces?: Piece[] | undefined;
  /** The ends of a random number. */
  range?: [number, number] | undefined;
  /** Whether it is drawn anew from its range, with all whole numbers equally likely. */
  isDraw?: boolean;
  /** For a test that is left to chance, how likely it is to hold. */
  chance?: number | undefined;
  isText?: boolean | undefined;
  /** Whether a second look may give something else. */
  isUnsteady?: boolean;
}

/** One use of a helper, with its arguments translated. */
export interface Use {
  name: string;
  args: Value[];
  options: Map<string, Value>;
  place: Place;
  sources: Sources;
}

function whenOf(value: unknown): string | undefined {
  if (typeof value === 'string') return quoted(value);
  if (!Array.isArray(value)) return typeof value === 'object' && value ? undefined : literal(value);
  const items = value.map(whenOf);
  return items.includes(undefined) ? undefined : `[${items.join(', ')}]`;
}

export const constant = (value: unknown): Value => ({
  code: literal(value),
  when: whenOf(value),
  known: { value },
  isText: typeof value === 'string',
});

/** One of our helpers, applied to values. */
export const applied = (helper: string, ...args: Value[]): Value => ({
  code: call(
    helper,
    args.map(({ code }) => code),
  ),
  isUnsteady: args.some(({ isUnsteady }) => isUnsteady),
});

/** For where one value is wanted, and not a list. */
export const single = (value: Value): Value =>
  value.isMatches ? { ...applied('join', value, constant(',')), isText: true } : value;

export const knownText = (value: Value | undefined): string | undefined =>
  value?.known && asText(value.known.value ?? '');

export const piecesOf = (value: Value): Piece[] =>
  value.pieces ?? [value.known ? { text: knownText(value) ?? '' } : printing(single(value).code)];

export function option({ name, options, place }: Use, key: string): Value {
  const value = options.get(key);
  if (!value) throw new Untranslatable(place, `"${name}" needs ${key}=.`);
  return value;
}

export function argument({ name, args, place }: Use, at = 0): Value {
  const value = args[at];
  if (!value) throw new Untranslatable(place, `"${name}" has too few arguments.`);
  return value;
}

/** An option that decides what the helper is translated into, and so must be known at load. */
export function setting(use: Use, key: string, fallback?: string): string {
  if (fallback !== undefined && !use.options.has(key)) return fallback;
  const text = knownText(option(use, key));
  if (text !== undefined) return text;
  throw new Untranslatable(use.place, `the ${key}= of "${use.name}" must be written out.`);
}

export const isOn = (use: Use, key: string): boolean => setting(use, key, '') === 'true';
