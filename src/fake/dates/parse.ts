import type { DateParts } from './fields.js';
import type { DateFormat } from './format.js';

const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/;

/** Milliseconds since 1970. Unlike `Date.parse`, it assumes UTC and refuses 30 February. */
export function parseIsoDate(text: string): number | undefined {
  const [, day, clock = '00:00', zone = 'Z'] = ISO.exec(text) ?? [];
  if (day === undefined || !new Date(day).toJSON()?.startsWith(day)) return undefined;
  const time = Date.parse(`${day}T${clock}${zone}`);
  return Number.isNaN(time) ? undefined : time;
}

/** Milliseconds since 1970 of a date that is written in `format`. */
export function parseFormattedDate(text: string, format: DateFormat): number | undefined {
  const found = new RegExp(`^${format.map((field) => `(${field.pattern})`).join('')}$`).exec(text);
  if (!found) return undefined;
  const parts: DateParts = {
    year: 1970,
    month: 1,
    day: 1,
    hour: 0,
    minute: 0,
    second: 0,
    millisecond: 0,
  };
  for (const [index, field] of format.entries()) field.read?.(found[index + 1] ?? '', parts);
  const two = (part: keyof DateParts): string => String(parts[part]).padStart(2, '0');
  const clock = `${two('hour')}:${two('minute')}:${two('second')}`;
  const time = parseIsoDate(`${parts.year}-${two('month')}-${two('day')}T${clock}`);
  return time === undefined ? undefined : time + parts.millisecond;
}
