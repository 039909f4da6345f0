import * as z from 'zod';
import { type Address, parseAddress } from '../address.js';
import { type DelayRange, parseDelay, parseDuration } from '../duration.js';
import { userRegExp } from '../pattern.js';
import { parseSize } from '../size.js';
import { nearest } from '../suggest.js';
import { messageOf } from '../user-error.js';
import { AS_FIRST_FORM } from './structures.js';

export type Scalar = string | number | boolean | bigint;

interface Leaf<Output> {
  /** Completes the sentence "… must be". */
  expected: string;
  /** What editors check. */
  json: Record<string, unknown>;
  /** Every value is read from its text, so `"404"` and `${PORT}` do as well as a number. */
  read(text: string): Output | undefined;
  /** A further sentence about a refused value. */
  hint?(text: string): string | undefined;
}

export const isScalar = (value: unknown): value is Scalar =>
  ['string', 'number', 'boolean', 'bigint'].includes(typeof value);

/** A single value. Its issue says what was expected; `reportIssues` makes the sentence. */
export function leaf<Output, Input = string>(spec: Leaf<Output>): z.ZodType<Output, Input> {
  const schema = z.unknown().transform((input, context) => {
    const output = isScalar(input) ? spec.read(String(input)) : undefined;
    if (output !== undefined) return output;
    const hint = isScalar(input) ? spec.hint?.(String(input)) : undefined;
    context.issues.push({ code: 'custom', input, params: { expected: spec.expected, hint } });
    return z.NEVER;
  });
  return schema.meta(spec.json) as unknown as z.ZodType<Output, Input>;
}

const SCALAR_JSON = { type: ['string', 'number', 'boolean'] };
const NUMBER_JSON = { type: ['number', 'string'] };

export const text = leaf<string, Scalar>({ expected: 'text', json: SCALAR_JSON, read: String });

export const nonEmpty = (expected: string): z.ZodType<string, string> =>
  leaf({ expected, json: SCALAR_JSON, read: (value) => value.trim() || undefined });

export const name = nonEmpty('a name');
export const filePath = nonEmpty('the path of a file or folder');

export const flag = leaf<boolean, boolean>({
  expected: 'true or false',
  json: { anyOf: [{ type: 'boolean' }, { type: 'string', pattern: '\\$\\{' }] },
  read: (value) => {
    if (/^(?:true|yes|on)$/i.test(value)) return true;
    return /^(?:false|no|off)$/i.test(value) ? false : undefined;
  },
});

/** `true` or `false` alone, as one form of a setting that otherwise takes more. */
export const exactly = <Value extends boolean>(value: Value): z.ZodType<Value, Value> =>
  leaf({
    expected: String(value),
    json: { const: value },
    read: (given) => (flag.safeParse(given).data === value ? value : undefined),
  });

export const numberWhere = (
  expected: string,
  accepts: (value: number) => boolean,
): z.ZodType<number, number> =>
  leaf({
    expected,
    json: NUMBER_JSON,
    read: (value) => (value.trim() && accepts(Number(value)) ? Number(value) : undefined),
  });

const integerFrom = (min: number, max: number) => (value: number) =>
  Number.isInteger(value) && value >= min && value <= max;

export const number = numberWhere('a number', Number.isFinite);
export const count = numberWhere('a whole number, 1 or more', integerFrom(1, Infinity));

export const templatedNumber = leaf<number | string, number | string>({
  expected: 'a number',
  json: NUMBER_JSON,
  read: (value) => (value.includes('{{') ? value : number.safeParse(value).data),
});

export const port = numberWhere('a port from 0 to 65535', integerFrom(0, 65535));
export const statusCode = numberWhere('a status code from 200 to 599', integerFrom(200, 599));

export const seed = leaf<bigint, number | bigint>({
  expected: 'a whole number',
  json: NUMBER_JSON,
  read: (value) => (/^-?\d+$/.test(value) ? BigInt(value) : undefined),
});

export const choice = <const Choice extends string>(
  ...choices: Choice[]
): z.ZodType<Choice, Choice> =>
  leaf({
    expected: `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`,
    json: {
      anyOf: [
        { enum: choices },
        { type: 'string', pattern: `^(${choices.join('|').toUpperCase()})$|\\$\\{` },
      ],
    },
    read: (value) => choices.find((one) => one === value.trim().toLowerCase()),
    hint: (value) => {
      const guess = nearest(value, choices);
      return guess && `Did you mean "${guess}"?`;
    },
  });

export const duration = leaf<number, string | number>({
  expected: 'a duration such as 500ms, 30s or 1m 30s (24 days at most)',
  json: NUMBER_JSON,
  read: parseDuration,
});

export const positiveDuration = leaf<number, string | number>({
  expected: 'a duration above 0, such as 30s or 1h (24 days at most)',
  json: NUMBER_JSON,
  read: (value) => parseDuration(value) || undefined,
});

export const delay = leaf<DelayRange, string | number>({
  expected: 'a duration such as 500ms or 1m 30s, or a rising range such as 100ms..2s',
  json: NUMBER_JSON,
  read: parseDelay,
});

export const size = leaf<number, string | number>({
  expected: 'a size such as 512kb or 10mb',
  json: NUMBER_JSON,
  read: parseSize,
});

export const byteRate = leaf<number, string | number>({
  expected: 'bytes per second, such as 50kb/s',
  json: NUMBER_JSON,
  read: (value) => parseSize(value.replace(/\s*\/\s*s$/i, '')),
});

/** Takes a leading `(?i)` and `(?P<name>…)`, as Go and Python write them. */
function toRegExp(source: string): RegExp {
  const [prefix = '', flags = ''] = /^\(\?([ims]+)\)/.exec(source) ?? [];
  const body = source.slice(prefix.length).replaceAll('(?P<', '(?<');
  return userRegExp(body, /\\[pP]\{/.test(body) ? `${flags}u` : flags);
}

function regexMistake(source: string): string | undefined {
  try {
    toRegExp(source);
    return undefined;
  } catch (error) {
    return `${messageOf(error).split(': ').at(-1)}.`;
  }
}

const writtenRegex = leaf<RegExp>({
  expected: 'a regular expression',
  json: SCALAR_JSON,
  read: (source) => (regexMistake(source) ? undefined : toRegExp(source)),
  hint: regexMistake,
});

/** From a program. Without `g` and `y`, which would make it remember the request before. */
export const ownRegex = z
  .instanceof(RegExp)
  .transform((own) => userRegExp(own.source, own.flags.replace(/[gy]/g, '')));

export const regex: z.ZodType<RegExp, string | RegExp> = z
  .union([writtenRegex, ownRegex], { error: AS_FIRST_FORM })
  .meta(SCALAR_JSON);

export const url = (expected: string): z.ZodType<Address, string> =>
  leaf({ expected, json: { type: ['string', 'integer'] }, read: parseAddress });

/** Any JSON value. */
export const data = z.unknown();
