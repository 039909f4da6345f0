import { compare, isTruthy, looselyEqual, toNumber } from '../../config/equality.js';
import { isNumeric } from '../../config/json.js';
import { type Helper, helper } from './helper.js';

const kindOf = (value: unknown): string => (isNumeric(value) ? 'number' : typeof value);

export const strictlyEqual = (a: unknown, b: unknown): boolean =>
  kindOf(a) === kindOf(b) && looselyEqual(a, b);

const order = (name: string, words: string, holds: (sign: number) => boolean): Helper =>
  helper(`${name} a b`, `Whether \`a\` is ${words} \`b\`.`, `{{${name} '10' 9}}`, ([a, b]) =>
    holds(compare(a, b)),
  );

export const logic: Helper[] = [
  helper(
    'eq a b',
    "Whether both have the same type and value: `1` is not `'1'`.",
    "{{eq (queryParam 'page') '2'}}",
    ([a, b]) => strictlyEqual(a, b),
  ),
  helper('ne a b', 'The opposite of `eq`.', "{{ne 1 '1'}}", ([a, b]) => !strictlyEqual(a, b)),
  order('gt', 'above', (sign) => sign > 0),
  order('gte', 'at least', (sign) => sign >= 0),
  order('lt', 'below', (sign) => sign < 0),
  order('lte', 'at most', (sign) => sign <= 0),
  helper('and values…', 'Whether all hold.', '{{and true 0}}', (all) => all.every(isTruthy)),
  helper(
    'or values…',
    'The first that holds, or else the last.',
    "{{or (body 'nickname') 'guest'}}",
    (all) => all.find(isTruthy) ?? all.at(-1),
  ),
  helper('not value', 'Whether it does not hold.', '{{not 0}}', ([value]) => !isTruthy(value)),
  helper('isNumber value', 'Whether it is or spells a number.', "{{isNumber '1.5'}}", ([value]) =>
    Number.isFinite(Number(toNumber(value))),
  ),
  helper('isInteger value', 'Likewise, a whole number.', "{{isInteger '1.5'}}", ([value]) =>
    Number.isInteger(Number(toNumber(value))),
  ),
  helper(
    'coalesce values…',
    'The first that is neither missing nor `null`. Unlike `or`, it keeps 0, `false` and empty text.',
    "{{coalesce (body 'discount') 0 5}}",
    (values) => values.find((one) => one !== undefined && one !== null),
  ),
  helper(
    'choose test yes no?',
    'One value if the test holds, and otherwise the other.',
    "{{choose (body 'paid') 'paid' 'open'}}",
    ([test, yes, no]) => (isTruthy(test) ? yes : no),
  ),
  helper(
    'equals a b',
    'Whether both are equal as text or as numbers. What is missing equals empty text.',
    "{{equals (queryParam 'page') 2}}",
    ([a, b]) => looselyEqual(a ?? '', b ?? ''),
  ),
  helper(
    'isSet value',
    'Whether it is there, and is neither empty text nor `false`, also as text. 0 is set.',
    "{{isSet 0}} {{isSet 'false'}}",
    ([value]) => value !== '' && (value ?? false) !== false && value !== 'false',
  ),
];
