import { nearest } from '../../config/suggest.js';
import type { Field } from './fields.js';
import { readGoLayout } from './go-layout.js';
import { readJavaPattern } from './java-pattern.js';

export type DateFormat = Field[];

/** The layouts that Go's `time` package names. */
export const NAMED_FORMATS = new Map([
  ['ANSIC', 'Mon Jan _2 15:04:05 2006'],
  ['UnixDate', 'Mon Jan _2 15:04:05 MST 2006'],
  ['RubyDate', 'Mon Jan 02 15:04:05 -0700 2006'],
  ['RFC822', '02 Jan 06 15:04 MST'],
  ['RFC822Z', '02 Jan 06 15:04 -0700'],
  ['RFC850', 'Monday, 02-Jan-06 15:04:05 MST'],
  ['RFC1123', 'Mon, 02 Jan 2006 15:04:05 MST'],
  ['RFC1123Z', 'Mon, 02 Jan 2006 15:04:05 -0700'],
  ['RFC3339', '2006-01-02T15:04:05Z07:00'],
  ['RFC3339Nano', '2006-01-02T15:04:05.999999999Z07:00'],
  ['Kitchen', '3:04PM'],
  ['Stamp', 'Jan _2 15:04:05'],
  ['StampMilli', 'Jan _2 15:04:05.000'],
  ['StampMicro', 'Jan _2 15:04:05.000000'],
  ['StampNano', 'Jan _2 15:04:05.000000000'],
  ['DateTime', '2006-01-02 15:04:05'],
  ['DateOnly', '2006-01-02'],
  ['TimeOnly', '15:04:05'],
]);

const JAVA_SIGN = /\b(?:yy|YY|uu|MM|dd|HH|hh)/;
const GO_SIGN = /[1-5]|06|Jan|Mon/;

/** Reads a format's name, a Go layout or a Java pattern; `undefined` if it is none of them. */
export function readDateFormat(text: string): DateFormat | undefined {
  const named = NAMED_FORMATS.get(text);
  if (named) return readGoLayout(named);
  // The digits in a misspelt name would otherwise pass for a Go layout.
  const looksNamed = /^(?:RFC|ISO)[ -]?\d/i.test(text) || nearest(text, NAMED_FORMATS.keys());
  if (text === '' || looksNamed) return undefined;
  return GO_SIGN.test(text) && !JAVA_SIGN.test(text) ? readGoLayout(text) : readJavaPattern(text);
}

export const printDate = (date: Date, format: DateFormat): string =>
  format.map((field) => field.print(date)).join('');
