import { didYouMean } from '../../../config/suggest.js';
import { call, literal } from '../../translation/handlebars.js';
import { SelmerError } from './values.js';

/** `value` and `args` are expressions. `texts` are the arguments as written, where they are. */
type Write = (value: string, args: string[], texts: (string | undefined)[]) => string;

const via =
  (helper: string, ...last: string[]): Write =>
  (value, args) =>
    call(helper, [value, ...args, ...last]);

const itself: Write = (value) => value;

const replacing = (value: string, old: string, next: string): string =>
  call('replaceAll', [value, literal(old), literal(next)]);

const withBreaks = (value: string): string => call('replaceAll', [value, '(newline)', "'<br />'"]);

const NAMED_DATES = new Map(
  ['short', 'medium', 'long', 'full'].flatMap((size, at): [string, string][] => {
    const [date, time] = ['P'.repeat(at + 1), 'p'.repeat(at + 1)];
    return [
      [`${size}Date`, date],
      [`${size}Time`, time],
      [`${size}DateTime`, date + time],
    ];
  }),
);

/** Java's patterns are those of date-fns, but for the offset. */
export const datePattern = (written: string): string =>
  literal(
    NAMED_DATES.get(written) ??
      written.replace(/'[^']*'|Z+/g, (token) => (token.startsWith('Z') ? 'xx' : token)),
  );

const date: Write = (value, [given = ''], [written]) => {
  const pattern = written === undefined ? given : datePattern(written);
  if (value === '(now)') return call('now', [pattern]);
  // A missing date prints nothing, and is no failure.
  return call('choose', [value, call('dateFormat', [call('or', [value, '0']), pattern])]);
};

const numberFormat: Write = (value, _, [written = '']) => {
  const [, before, flag, width, decimals, type, after] =
    /^([^%]*)%([,0]?)([1-9]\d?)?(?:\.(\d\d?))?([df])((?:[^%]|%%)*)$/.exec(written) ?? [];
  if (!type) throw new SelmerError(`the number format "${written}" is not translated. Use %.2f.`);
  const digits = String(type === 'd' ? 0 : Number(decimals ?? 6));
  let text =
    flag === ','
      ? call('formatNumber', [value], { decimals: digits })
      : call('toFixed', [value, digits]);
  if (width) text = call('padStart', [text, width, flag === '0' ? "'0'" : undefined]);
  if (!before && !after) return text;
  return call('concat', [literal(before), text, literal(after?.replaceAll('%%', '%'))]);
};

const subs: Write = (value, [from = '', to = '', ending]) => {
  const part = call('substr', [value, from, call('subtract', [to, from])]);
  if (ending === undefined) return part;
  return call('concat', [part, call('choose', [call('ne', [part, value]), ending])]);
};

const hasLength: Write = (value, [length]) => call('equals', [call('len', [value]), length]);

const between: Write = (value, [a, b]) => {
  const inOrder = (low?: string, high?: string): string =>
    call('and', [call('gte', [value, low]), call('lte', [value, high])]);
  return call('or', [inOrder(a, b), inOrder(b, a)]);
};

/** By name: the least and the most arguments, and the translation. */
const FILTERS = new Map(
  Object.entries<[number, number, Write]>({
    upper: [0, 0, via('uppercase')],
    lower: [0, 0, via('lowercase')],
    capitalize: [0, 0, via('capitalize')],
    title: [0, 0, via('titleCase')],
    str: [0, 0, (value) => call('concat', ["''", value])],
    name: [0, 0, itself],
    safe: [0, 0, itself],
    json: [0, 0, via('json')],
    urlescape: [0, 0, via('urlEncode')],
    addslashes: [0, 0, (value) => replacing(replacing(value, '"', '\\"'), "'", "\\'")],
    'linebreaks-br': [0, 0, withBreaks],
    linebreaks: [
      0,
      0,
      (value) =>
        call('concat', [
          "'<p>'",
          replacing(withBreaks(value), '<br /><br />', '</p><p>'),
          "'</p>'",
        ]),
    ],
    replace: [2, 2, via('replaceAll')],
    remove: [1, 1, via('removeChars')],
    subs: [2, 3, subs],
    center: [1, 1, via('center')],
    abbreviate: [1, 1, via('abbreviate')],
    hash: [1, 1, (value, [name]) => call('hash', [value, name === "'sha'" ? "'sha1'" : name])],
    pluralize: [0, 2, (value, args) => call('pluralize', [value, ...pluralForms(args)])],
    date: [1, 1, date],
    default: [1, 1, via('coalesce')],
    'default-if-empty': [1, 1, via('or')],
    count: [0, 0, via('len')],
    length: [0, 0, via('len')],
    'count-is': [1, 1, hasLength],
    'length-is': [1, 1, hasLength],
    'empty?': [0, 0, (value) => hasLength(value, ['0'], [])],
    'not-empty': [0, 0, via('or', 'undefined')],
    first: [0, 0, via('at', '0')],
    last: [0, 0, via('at', '-1')],
    get: [1, 2, lookUp],
    'rand-nth': [0, 0, via('oneOf')],
    join: [0, 1, (value, [separator = "''"]) => call('join', [value, separator])],
    take: [1, 1, (value, [count]) => call('slice', [value, '0', count])],
    drop: [1, 1, via('slice')],
    'drop-last': [
      1,
      1,
      (value, [count]) => call('reverse', [call('slice', [call('reverse', [value]), count])]),
    ],
    sort: [0, 0, via('sort')],
    'sort-reversed': [0, 0, via('sort', "'desc'")],
    'sort-by': [1, 1, via('sortBy')],
    'sort-by-reversed': [1, 1, via('sortBy', "'desc'")],
    range: [0, 2, (to, [from = '0', step]) => call('numbers', [from, call('or', [to, '0']), step])],
    add: [1, 9, via('add')],
    multiply: [1, 1, via('multiply')],
    divide: [1, 1, via('divide')],
    round: [0, 0, via('round')],
    'between?': [2, 2, between],
    'get-digit': [1, 1, (value, [place]) => call('at', [value, call('subtract', ['0', place])])],
    'double-format': [0, 1, (value, [digits = '1']) => call('toFixed', [value, digits])],
    'number-format': [1, 1, numberFormat],
    'currency-format': [0, 0, (value) => call('formatNumber', [value], { currency: "'USD'" })],
  }),
);

/** A single argument is the plural. */
function pluralForms(args: string[]): string[] {
  return args.length === 2 ? args : ["''", args[0] ?? "'s'"];
}

function lookUp(value: string, [key, fallback]: string[]): string {
  const found = call('lookup', [value, key]);
  return fallback === undefined ? found : call('coalesce', [found, fallback]);
}

export function filtered(name: string, ...[value, args, texts]: Parameters<Write>): string {
  const [least = 0, most = 0, write] = FILTERS.get(name) ?? [];
  if (!write) {
    const remedy = didYouMean(name, FILTERS.keys(), 'See docs/moclojer.md.');
    throw new SelmerError(`the filter "${name}" is not translated. ${remedy}`);
  }
  if (args.length < least) throw new SelmerError(`the filter "${name}" has too few arguments.`);
  if (args.length > most)
    throw new SelmerError(`the filter "${name}" is not translated with ${args.length} arguments.`);
  return write(value, args, texts);
}
