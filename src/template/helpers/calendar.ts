import { add, type Duration, format, parseISO } from 'date-fns';
import { toNumber } from '../../config/equality.js';
import { isMap } from '../../config/json.js';
import { printed } from '../languages/language.js';
import { numberFrom, show } from './helper.js';

export { differenceInMonths } from 'date-fns';

/** A date from its text or from milliseconds since 1970. Nothing if it is neither. */
export function dateIn(value: unknown): Date | undefined {
  const text = printed(value).trim();
  let date = new Date(Number(toNumber(value)));
  if (/^\d{4}-\d\d/.test(text)) date = parseISO(text);
  // The built-in parser takes nearly anything, so it gets only what names a year.
  else if (Number.isNaN(Number(date)) && /\b\d{4}\b/.test(text)) date = new Date(text);
  return Number.isNaN(Number(date)) ? undefined : date;
}

export function dateFrom(value: unknown): Date {
  const date = dateIn(value);
  if (!date) throw new Error(`${show(printed(value))} is no date. Write one such as 2024-01-31`);
  return date;
}

const NAMED_FORMATS = new Map<string, string | ((date: Date) => unknown)>([
  ['iso', (date) => date.toISOString()],
  ['utc', (date) => date.toUTCString()],
  ['unix', (date) => Math.floor(Number(date) / 1000)],
  ['timestamp', Number],
  ['us', 'MM/dd/yyyy'],
  ['eu', 'dd/MM/yyyy'],
  ['sql', 'yyyy-MM-dd HH:mm:ss'],
  ['compact', 'yyyyMMdd'],
]);

/** `YYYY` and `DD` mean the week's year and the year's day to date-fns, and to nobody else. */
const asMeant = (pattern: string): string =>
  pattern.replace(/'[^']*'|Y+|D+|(?<=[dD])T(?=H)/g, (token) => {
    if (token === 'T') return "'T'";
    return token.startsWith("'") ? token : token.toLowerCase();
  });

export function formatted(date: Date, pattern: unknown): unknown {
  const written = printed(pattern) || 'iso';
  const how = NAMED_FORMATS.get(written) ?? asMeant(written);
  try {
    return typeof how === 'string' ? format(date, how) : how(date);
  } catch (error) {
    const [, letter] = /character `(.)`/.exec(String(error)) ?? [];
    if (!letter) throw error;
    const remedy =
      letter === 'Z'
        ? 'For the offset write XXX, or use the format "iso"'
        : "Put it in 'single quotes'";
    throw new Error(`"${letter}" means nothing in a date's format. ${remedy}`);
  }
}

const UNITS: [RegExp, keyof Duration][] = [
  [/^y(?:ears?)?$/, 'years'],
  [/^(?:M|mo(?:nths?)?)$/, 'months'],
  [/^w(?:eeks?)?$/, 'weeks'],
  [/^d(?:ays?)?$/, 'days'],
  [/^h(?:ours?)?$/, 'hours'],
  [/^m(?:in(?:utes?)?)?$/, 'minutes'],
  [/^s(?:ec(?:onds?)?)?$/, 'seconds'],
];

export function unitFrom(name: unknown): keyof Duration {
  const [, unit] = UNITS.find(([pattern]) => pattern.test(printed(name))) ?? [];
  if (unit) return unit;
  throw new Error(`${show(name)} is no unit. Use ${UNITS.map(([, one]) => one).join(', ')}`);
}

/** Moves a date by `'-10 days'`, `'1h 30m'` or a map of units to numbers. */
export function shifted(date: Date, offset: unknown): Date {
  const terms = isMap(offset)
    ? Object.entries(offset)
    : [...printed(offset).matchAll(/([+-]?[\d.]+)\s*([a-z]*)|\S+/gi)].map(
        ([whole, amount, unit]) => [unit ?? whole, amount] as const,
      );
  return terms.reduce(
    (moved, [unit, amount]) => add(moved, { [unitFrom(unit)]: numberFrom(amount) }),
    date,
  );
}
