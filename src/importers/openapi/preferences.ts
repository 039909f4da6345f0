import { escapeRegExp } from '../../config/escape-regexp.js';

/** An expression for `when`. */
export const matches = (subject: string, pattern: string): string =>
  `${subject} matches '${pattern.replace(/\\(?=[\\nrt'])|\\$|'/g, '\\$&')}'`;

/** RFC 7240: space may surround the "=", and the value may be in quotes. */
const prefers = (name: string, value: string): string =>
  matches('header.prefer', `(?i)(^|[,; ])${name} *=${value}`);

const is = (value: string): string => ` *"?${value}"? *($|[,;]| \\w+=)`;

export const asksFor = (name: string, value: string): string => prefers(name, is(value));

export const asksForAny = (name: string): string => prefers(name, '');

export const asksForOther = (name: string, value: string): string =>
  prefers(name, `(?!${is(value)})`);

export const isRange = (status: string): boolean => !/^\d+$/.test(status);

/** The codes that mean a status. A range or `default` has those that nothing narrower claims. */
export function codesOf(status: string, all: string[]): string {
  if (!isRange(status)) return status;
  const isDefault = status === 'default';
  const narrower = all
    .filter((one) => one !== status && (isDefault || (one[0] === status[0] && !isRange(one))))
    .map((one) => one.replace('XX', '..'));
  const digits = isDefault ? '[2-5]' : status[0];
  const except = narrower.length > 0 ? `(?!${narrower.join('|')})` : '';
  return `(${except}${digits}\\d\\d|${status})`;
}

/** Node reads the bytes of a header as Latin-1, and clients send either that or UTF-8. */
export function spellingsOf(name: string): string {
  const spellings = new Set([name, Buffer.from(name).toString('latin1')]);
  return `(${[...spellings].map(escapeRegExp).join('|')})`;
}

/** A client that also takes the preferred type gets that one. */
export function accepts(type: string, preferred: string): string {
  const names = (one: string): string =>
    matches('header.accept', `(?i)${escapeRegExp(one)} *($|,|;(?! *q=0(\\.0*)? *($|,)))`);
  return `${names(type)} && not ${names(preferred)}`;
}

const PREFER = `(replaceAll (replaceAll (lowercase (header 'Prefer' '')) '"' '') ' ' '')`;

/** A template that prints nothing, and sets the status to the code that the request prefers. */
export const PREFERRED_STATUS =
  `{{#each (split ${PREFER} 'code=')}}` +
  '{{#if (gte (parseInt this) 200)}}{{status (parseInt this)}}{{/if}}{{/each}}';
