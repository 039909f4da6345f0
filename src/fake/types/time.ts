import { didYouMean } from '../../config/suggest.js';
import { DAY_MS, DAYS, MONTHS } from '../dates/fields.js';
import { type DateFormat, NAMED_FORMATS, printDate, readDateFormat } from '../dates/format.js';
import { parseFormattedDate, parseIsoDate } from '../dates/parse.js';
import type { Generate } from '../fake.js';
import { endOfPast, startOfFuture } from '../faker.js';
import type { Options } from '../options.js';
import { between, type FakeTypes, pick } from './fake-type.js';

const YEAR_MS = 365 * DAY_MS;
const WORKING_DAYS = DAYS.slice(1, 6);

function readFormat(options: Options, fallback: string): DateFormat {
  const text = options.text('format') ?? fallback;
  const format = readDateFormat(text);
  if (format) return format;
  const remedy =
    'Use a name (RFC3339), a Go layout (2006-01-02) or a Java pattern (yyyy-MM-dd), ' +
    'in which other letters go in single quotes.';
  const hint = didYouMean(text, NAMED_FORMATS.keys(), remedy);
  options.error('format', `unknown date format "${text}". ${hint}`);
  return readDateFormat(fallback) ?? [];
}

function readDate(options: Options, name: string, format: DateFormat): number | undefined {
  const text = options.text(name);
  if (text === undefined) return undefined;
  const time = parseFormattedDate(text, format) ?? parseIsoDate(text);
  if (time !== undefined) return time;
  options.error(name, `"${text}" is not a date. Write one such as 2024-01-31, or follow "format".`);
  return undefined;
}

function dateRange(options: Options): Generate {
  const format = readFormat(options, 'DateOnly');
  const start = readDate(options, 'startdate', format);
  const end = readDate(options, 'enddate', format);
  if (start !== undefined && end !== undefined && start > end) {
    const [first, last] = [options.text('startdate'), options.text('enddate')];
    options.error('startdate', `"startdate" (${first}) is after "enddate" (${last}). Swap them.`);
    return () => '';
  }
  const from = start ?? (end !== undefined && end <= 0 ? end - YEAR_MS : 0);
  return () => {
    const present = endOfPast().getTime();
    const to = end ?? (from < present ? present : from + YEAR_MS);
    return printDate(new Date(between(from, to)), format);
  };
}

function dates(draw: () => number): { withOptions(options: Options): Generate } {
  return {
    withOptions(options) {
      const format = readFormat(options, 'RFC3339');
      return () => printDate(new Date(draw()), format);
    },
  };
}

export const timeTypes = {
  date: dates(() => between(0, endOfPast().getTime())),
  daterange: { withOptions: dateRange },
  day: () => between(1, 31),
  futuredate: dates(() => startOfFuture().getTime() + between(DAY_MS, YEAR_MS)),
  hour: () => between(0, 23),
  minute: () => between(0, 59),
  month: () => between(1, 12),
  monthstring: () => pick(MONTHS),
  nanosecond: () => between(0, 999_999_999),
  pastdate: dates(() => endOfPast().getTime() - between(DAY_MS, YEAR_MS)),
  second: () => between(0, 59),
  weekday: () => pick(WORKING_DAYS),
  year: () => between(1970, endOfPast().getUTCFullYear()),
} satisfies FakeTypes;
