import { escapeRegExp } from '../../config/escape-regexp.js';
import { isMap, isStructure } from '../../config/json.js';
import { verbatim } from '../translation/handlebars.js';
import type { Part } from '../translation/part.js';
import { singleText } from './reading.js';

const POSIX_CLASSES = {
  alnum: 'A-Za-z0-9',
  alpha: 'A-Za-z',
  digit: '0-9',
  lower: 'a-z',
  space: '\\s',
  upper: 'A-Z',
  word: '\\w',
  xdigit: '0-9A-Fa-f',
};

const RE2_ONLY = new Map([
  ['(?P<', '(?<'],
  ['\\A', '^'],
  ['\\z', '$'],
  ...Object.entries(POSIX_CLASSES).map(([name, range]) => [`[:${name}:]`, range] as const),
]);

/** Go's regular expression as JavaScript's. */
export const regexFrom = (source: string): string =>
  source.replace(/\\.|\(\?P<|\[:[a-z]+:\]/gs, (token) => RE2_ONLY.get(token) ?? token);

function isRegex(source: string): boolean {
  try {
    new RegExp(source);
    return /[\^$[(|\\+?]|\.\*|\{\d/.test(source);
  } catch {
    return false;
  }
}

/**
 * mockd's manual calls these values regular expressions, and mockd compares them as text with
 * stars. So a value that could be either holds for both readings.
 */
export function patternFilter(part: Part): unknown {
  const text = singleText(part) ?? '';
  if (text === '') return { not: { regex: '.' } };
  if (text === '*') return { regex: '.' };
  const [, flags = '', source = ''] = /^(\(\?i\))?(.*)$/s.exec(regexFrom(text)) ?? [];
  if (flags || isRegex(source)) {
    if (/^\^|\$$/.test(source)) return { regex: verbatim(flags + source) };
    const asText = text.split('*').map(escapeRegExp).join('.*');
    return { regex: verbatim(`${flags}^(?:${source}|${asText})$`) };
  }
  return text.includes('*') ? { glob: text.replace(/[?[{\\]/g, '\\$&') } : verbatim(text);
}

/** A value that a field must equal, or `{exists}`. */
export function valueFilter({ value }: Part): unknown {
  if (isMap(value) && Object.keys(value).join() === 'exists') return value;
  if (isStructure(value)) return { equals: value };
  return typeof value === 'string' ? verbatim(value) : value;
}
