import { createHash } from 'node:crypto';
import { isTruthy, looselyEqual, toNumber } from '../../config/equality.js';
import { isMap } from '../../config/json.js';
import { printed } from '../languages/language.js';
import { type Helper, helper, listFrom, numberFrom, type Run, show } from './helper.js';

/** Whole characters, so that no cut parts a surrogate pair. */
const charactersOf = (value: unknown): string[] => [...printed(value ?? '')];

const capitalized = (value: unknown): string => {
  const [first = '', ...rest] = charactersOf(value);
  return first.toUpperCase() + rest.join('').toLowerCase();
};

const abbreviate: Run = ([text, length, ending = '...']) => {
  const [all, most] = [charactersOf(text), numberFrom(length)];
  if (all.length <= most) return all.join('');
  return all.slice(0, Math.max(0, most - charactersOf(ending).length)).join('') + printed(ending);
};

const center: Run = ([text, length], rendering) => {
  rendering.allow(numberFrom(length));
  const room = Math.max(0, numberFrom(length) - charactersOf(text).length);
  return ' '.repeat(Math.ceil(room / 2)) + printed(text) + ' '.repeat(Math.floor(room / 2));
};

const ALGORITHMS = ['md5', 'sha1', 'sha256', 'sha384', 'sha512'];

const hash: Run = ([text, algorithm = 'sha256']) => {
  const name = printed(algorithm).toLowerCase().replace('-', '');
  if (!ALGORITHMS.includes(name))
    throw new Error(`${show(algorithm)} is no algorithm. Use ${ALGORITHMS.join(', ')}`);
  return createHash(name).update(printed(text)).digest('hex');
};

const formatNumber: Run = ([given], _, { locale = 'en-US', currency, decimals }) => {
  const number = toNumber(given);
  const digits = decimals === undefined ? undefined : numberFrom(decimals);
  if (Number.isNaN(number)) return undefined;
  return new Intl.NumberFormat(printed(locale), {
    ...(currency !== undefined && { style: 'currency', currency: printed(currency) }),
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  }).format(number);
};

const MAX_RANGE = 1000;

const range: Run = (args) => {
  const [from = 0, to = 0, step = 1] = args.map(numberFrom);
  const length = step === 0 ? 0 : Math.min(MAX_RANGE, Math.ceil((to - from) / step));
  return Array.from({ length }, (_, at) => from + at * step);
};

const texts: Helper[] = [
  helper(
    'capitalize text',
    'The first letter in upper case, and the rest in lower.',
    "{{capitalize 'ada LOVELACE'}}",
    ([text]) => capitalized(text),
  ),
  helper('titleCase text', 'Each word capitalized.', "{{titleCase 'ada LOVELACE'}}", ([text]) =>
    printed(text).replace(/\S+/g, capitalized),
  ),
  helper(
    'abbreviate text length ending?',
    'Cut to that length if it is longer, with "..." as its end unless told.',
    "{{abbreviate 'A long story' 9}}",
    abbreviate,
  ),
  helper(
    'center text length',
    'Filled up with spaces on both sides.',
    "<{{center 'a' 3}}>",
    center,
  ),
  helper(
    'removeChars text characters',
    'Without any of these characters.',
    "{{removeChars '(555) 01-23' '() -'}}",
    ([text, characters]) => {
      const unwanted = new Set(charactersOf(characters));
      return charactersOf(text)
        .filter((one) => !unwanted.has(one))
        .join('');
    },
  ),
  helper(
    'pluralize count singular plural',
    'The singular for 1 or a list of one, and otherwise the plural.',
    "{{pluralize (body 'items') 'item' 'items'}}",
    ([count, singular, plural]) =>
      (Array.isArray(count) ? count.length : toNumber(count)) === 1 ? singular : plural,
  ),
  helper(
    'hash text algorithm?',
    'Its digest in hexadecimal: `md5`, `sha1`, `sha256` (the default), `sha384` or `sha512`.',
    "{{hash 'tea' 'md5'}}",
    hash,
  ),
  helper(
    'formatNumber number locale= currency= decimals=',
    'As people write it; in `en-US` unless told.',
    "{{formatNumber 1234.5 currency='USD'}}",
    formatNumber,
  ),
];

const choices: Helper[] = [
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

const parts: Helper[] = [
  helper(
    'firstValue value',
    'The first entry of a list. Any other value is itself.',
    "{{firstValue (queryParam 'tag')}} {{firstValue (queryParam 'page')}}",
    ([value]) => (Array.isArray(value) ? value[0] : value),
  ),
  helper(
    'at value index',
    'An entry of a list, or a character of a text. A negative index counts from the end.',
    "{{at (queryParam 'tag') -1}} {{at 'Ada' 0}}",
    ([value, index]) => (Array.isArray(value) ? value : charactersOf(value)).at(numberFrom(index)),
  ),
  helper(
    'entries value',
    'A map as a list of pairs. A list is itself.',
    '{{entries (object a=1)}}',
    ([value]) => (isMap(value) ? Object.entries(value) : listFrom(value)),
  ),
  helper(
    'numbers from to step?',
    'The numbers from one up to, but without, another; 1,000 at most.',
    '{{numbers 0 6 2}}',
    range,
  ),
];

export const formatting: Helper[] = [...texts, ...choices, ...parts];
