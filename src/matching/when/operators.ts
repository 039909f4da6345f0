import { compare, looselyEqual, toNumber } from '../../config/equality.js';
import { asText, isMap } from '../../config/json.js';

export interface Operator {
  /** Completes "wants query page to …". Only comparisons have it. */
  words?: string;
  apply(left: unknown, right: unknown): unknown;
}

const isMissing = (value: unknown): boolean => value === undefined || value === null;

/** What is missing equals `null` and empty text. Of a repeated name, any one value will do. */
function equal(a: unknown, b: unknown): boolean {
  if (a === undefined || b === undefined)
    return a !== b && [null, ''].includes((a ?? b ?? null) as '');
  if (a === null || b === null) return a === b;
  if (Array.isArray(a) === Array.isArray(b)) return looselyEqual(a, b);
  return [a].flat().some((one) => [b].flat().some((other) => looselyEqual(one, other)));
}

export const onText =
  (test: (text: string, part: string) => boolean): Operator['apply'] =>
  (left, right) =>
    !isMissing(right) &&
    [left].flat().some((one) => !isMissing(one) && test(asText(one), asText(right)));

const includesText = onText((text, part) => text.includes(part));

function contains(whole: unknown, part: unknown): boolean {
  if (part === undefined) return false;
  if (Array.isArray(whole)) return whole.some((entry) => equal(part, entry));
  return isMap(whole) ? Object.hasOwn(whole, asText(part)) : Boolean(includesText(whole, part));
}

const order = (words: string, holds: (sign: number) => boolean): Operator => ({
  words,
  apply: (left, right) => holds(compare(left, right)),
});

const arithmetic = (apply: (a: number, b: number) => number): Operator => ({
  apply(left, right) {
    const result = apply(Number(toNumber(left)), Number(toNumber(right)));
    return Number.isFinite(result) ? result : undefined;
  },
});

const sum = arithmetic((a, b) => a + b);

export const OPERATORS: ReadonlyMap<string, Operator> = new Map(
  Object.entries<Operator>({
    '==': { words: 'be', apply: equal },
    '!=': { words: 'be other than', apply: (left, right) => !equal(left, right) },
    '<': order('be below', (sign) => sign < 0),
    '<=': order('be at most', (sign) => sign <= 0),
    '>': order('be above', (sign) => sign > 0),
    '>=': order('be at least', (sign) => sign >= 0),
    in: { words: 'be in', apply: (left, right) => contains(right, left) },
    contains: { words: 'contain', apply: contains },
    startsWith: { words: 'start with', apply: onText((text, part) => text.startsWith(part)) },
    endsWith: { words: 'end with', apply: onText((text, part) => text.endsWith(part)) },
    '+': {
      apply: (left, right) =>
        sum.apply(left, right) ??
        (typeof left === 'string' && typeof right === 'string' ? left + right : undefined),
    },
    '-': arithmetic((a, b) => a - b),
    '*': arithmetic((a, b) => a * b),
    '/': arithmetic((a, b) => a / b),
    '%': arithmetic((a, b) => a % b),
    '??': { apply: (left, right) => left ?? right },
  }),
);
