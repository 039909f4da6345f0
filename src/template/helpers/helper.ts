import { toNumber } from '../../config/equality.js';
import { brief, type JsonMap, jsonIn } from '../../config/json.js';
import { NOTHING } from '../languages/language.js';
import type { Output } from '../output.js';
import type { Frame, Rendering, TemplateSetting } from '../rendering.js';

export type Run = (args: unknown[], rendering: Rendering, options: JsonMap) => unknown;

/** Stands for an argument that is known only once there is a request. */
export const COMPUTED = Symbol('computed');

/** Makes a `Run` for one place of use, loading what it needs. It throws if it sees a mistake. */
export type Prepare = (args: unknown[]) => Promise<Run>;

export type Write = (frame: Frame, output: Output) => void;

/** One use of a block helper. */
export interface Block {
  frame: Frame;
  output: Output;
  options: JsonMap;
  body: Write;
  /** What follows `{{else}}`. */
  otherwise: Write;
  /** The names in `as |item index|`. */
  params: string[];
}

export type RunBlock = (args: unknown[], block: Block) => void;

interface Traits {
  /** Further names. */
  also?: string[];
  /** Whether it reads the request's body. */
  needsBody?: boolean;
  /** Whether `name.a.b` means `name 'a.b'`. */
  dotted?: boolean;
  /** Whether it can stand around a block, whose text is then its argument. */
  wraps?: boolean;
  /** How many arguments come before that text. */
  wrapsAfter?: number;
  /** Whether its arguments are to be given as they print. */
  takesText?: boolean;
  /** Whether its block has a `this` of its own. */
  entersContext?: boolean;
  /** Whether it is there for its effect, and prints nothing, given its first argument as written. */
  isSilent?: (first: unknown) => boolean;
  /** Says what looks like a slip in its arguments as written, though they can run. */
  doubt?: (args: unknown[], setting: TemplateSetting) => string | undefined;
}

type Behaviour = { run: Run } | { prepare: Prepare } | { block: RunBlock };

export type Helper = Traits &
  Behaviour & {
    /** The name, then `required`, `optional?`, `many…`, `option=`, and `…=` for any option. */
    usage: string;
    about: string;
    /** A template. The manual shows it with its output. */
    example: string;
  };

/** A text, a number or a list of them that is computed from its arguments alone. */
export const helper = (usage: string, about: string, example: string, run: Run): Helper => ({
  usage,
  about,
  example,
  run,
});

/** A helper that prints nothing. */
export const effect = (usage: string, about: string, example: string, run: Run): Helper => ({
  ...helper(usage, about, example, (...given) => {
    run(...given);
    return NOTHING;
  }),
  isSilent: () => true,
});

export const nameOf = ({ usage }: Helper): string => usage.split(' ', 1)[0] as string;

/** The number that an argument is or spells. */
export function numberFrom(value: unknown): number {
  const number = Number(toNumber(value));
  if (!Number.isNaN(number)) return number;
  throw new Error(`it needs a number, and got ${value === undefined ? 'nothing' : show(value)}`);
}

export const show = (value: unknown): string => JSON.stringify(brief(value));

/** An argument as a list. Text is read as a JSON list, or else split at its commas. */
export function listFrom(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  if (value === undefined || value === null || value === '') return [];
  if (typeof value !== 'string') return [value];
  const parsed = value.startsWith('[') ? jsonIn(value) : undefined;
  return Array.isArray(parsed) ? parsed : value.split(',');
}
