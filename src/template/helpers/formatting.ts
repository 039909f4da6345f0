import { createHash } from 'node:crypto';
import { toNumber } from '../../config/equality.js';
import { printed } from '../languages/language.js';
import { type Helper, helper, numberFrom, type Run, show } from './helper.js';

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

export const formatting: Helper[] = [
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
