import { jsonIn } from '../../config/json.js';
import { Untranslatable } from '../translation/part.js';
import { applied, argument, constant, knownText, single, type Use, type Value } from './values.js';

type Compare = (a: Value, b: Value) => Value;

const claim = (a: Value, operator: string, b: Value): string | undefined =>
  a.when && b.when && `${operand(a.when)} ${operator} ${operand(b.when)}`;

/** In brackets, if it has an operator outside its texts and lists. */
const operand = (when: string): string =>
  when.replace(/"(?:\\.|[^"\\])*"|, /g, '').includes(' ') ? `(${when})` : when;

export const negated = (value: Value): Value => ({
  ...applied('not', value),
  when: value.when && `not ${operand(value.when)}`,
  chance: value.chance === undefined ? undefined : 1 - value.chance,
});

/** A text that no number, flag or structure could be taken for. */
const isWord = ({ known }: Value): boolean =>
  typeof known?.value === 'string' && jsonIn(known.value) === undefined;

const typesAgree = (a: Value, b: Value): boolean =>
  Boolean(a.isText && b.isText) || isWord(a) || isWord(b);

const equal: Compare = (a, b) => {
  const test = typesAgree(a, b) ? applied('eq', a, b) : applied('includes', applied('array', b), a);
  const text = knownText(b);
  const isSpecial = text === undefined || text === 'No match found.';
  return { ...test, when: claim(a, '==', b) ?? (isSpecial ? undefined : a.whenEquals?.(text)) };
};

// The `==` of a `when` takes 1 for "1".
const same: Compare = (a, b) => (typesAgree(a, b) ? equal(a, b) : applied('eq', a, b));

const order =
  (helper: string, operator: string): Compare =>
  (a, b) => ({ ...applied(helper, a, b), when: claim(a, operator, b) });

const among: Compare = (a, b) => {
  const list = b.known && b.isText ? constant(knownText(b)?.split(',')) : b;
  return { ...applied('includes', list, a), when: claim(a, 'in', list) };
};

const unequal: Compare = (a, b) => {
  const opposite = negated(equal(a, b));
  return { ...opposite, when: claim(a, '!=', b) ?? opposite.when };
};

const OPERATORS = new Map<string, Compare>([
  ['==', equal],
  ['===', same],
  ['!=', unequal],
  ['not', unequal],
  ['!==', (a, b) => negated(same(a, b))],
  ['>', order('gt', '>')],
  ['>=', order('gte', '>=')],
  ['<', order('lt', '<')],
  ['<=', order('lte', '<=')],
  ['in', among],
]);

/** How likely a comparison of `num_between` with a number is to hold. */
function chanceOf({ isDraw, range }: Value, operator: string, other: Value): number | undefined {
  const limit = other.known?.value;
  if (!isDraw || !range || typeof limit !== 'number' || operator === 'in') return undefined;
  const [min, max] = range;
  const upTo = (last: number): number =>
    Math.min(1, Math.max(0, (last - min + 1) / (max - min + 1)));
  const [below, atMost] = [upTo(Math.ceil(limit) - 1), upTo(Math.floor(limit))];
  const orders: Record<string, number> = {
    '<': below,
    '<=': atMost,
    '>': 1 - atMost,
    '>=': 1 - below,
  };
  return orders[operator] ?? (operator.startsWith('=') ? atMost - below : 1 - atMost + below);
}

/** `is a`, `is a b` or `is a operator b`. */
export function is(use: Use): Value {
  const [first, [, second, third]] = [argument(use), use.args];
  if (!second) return first;
  const [operator = '', other] = third ? [knownText(second), third] : ['==', second];
  const compare = OPERATORS.get(operator);
  if (!compare) {
    const known = [...OPERATORS.keys()].join(' ');
    throw new Untranslatable(use.place, `the operator of "is" must be one of: ${known}.`);
  }
  const test = compare(single(first), compare === among ? other : single(other));
  return { ...test, chance: chanceOf(first, operator, other) };
}
