import { userRegExp } from '../../config/pattern.js';
import { faker } from '../faker.js';
import { rangeForName, textForName, type UsualRange } from '../property-names.js';
import { personTypes } from '../types/person.js';
import type { SchemaObject } from './constraints.js';

const ATTEMPTS = 5;
const ANY_NUMBER: UsualRange = { min: 1, max: 1000, step: 0.01 };
// A wider range than this states a machine type's limits, not what the values look like.
const WIDEST_MEANT_RANGE = 1e9;

const moment = (): string => faker.date.past({ years: 5 }).toJSON();
const url = (): string => faker.internet.url();

const FORMATS = new Map<string, () => string>([
  ['email', personTypes.email],
  ['idn-email', personTypes.email],
  ['date-time', moment],
  ['date', () => moment().slice(0, 10)],
  ['uri', url],
  ['url', url],
  ['iri', url],
  ['hostname', () => faker.internet.domainName()],
  ['uuid', () => faker.string.uuid()],
  ['password', () => faker.internet.password()],
  ['phone', personTypes.phoneformatted],
  ['duration', () => `PT${faker.number.int({ min: 1, max: 59 })}M`],
  ['int64', () => faker.string.numeric({ length: 12, allowLeadingZeros: false })],
  ['byte', () => Buffer.from(faker.lorem.words()).toString('base64')],
]);

/** Swaps json-schema-faker's noise for a value that suits the name, where the schema allows. */
export function realisticValue(value: unknown, schema: SchemaObject, name: string): unknown {
  if (schema.const !== undefined || schema.enum !== undefined) return value;
  if (Object.keys(schema).length === 0) return realisticText(schema, name);
  if (typeof value === 'string') return realisticText(schema, name) ?? matching(value, schema);
  return typeof value === 'number' ? realisticNumber(schema, name) : value;
}

function realisticText(schema: SchemaObject, name: string): string | undefined {
  const { format, pattern, minLength = 0, maxLength = Number.POSITIVE_INFINITY } = schema;
  const isBirthday = format === 'date' && /birth/i.test(name);
  const byFormat = isBirthday ? textForName('birthday') : FORMATS.get(format ?? '');
  const make = format === undefined ? textForName(name) : byFormat;
  for (let attempt = 0; make && attempt < ATTEMPTS; attempt++) {
    const text = make();
    const isInRange = text.length >= minLength && text.length <= maxLength;
    if (isInRange && (pattern === undefined || userRegExp(pattern).test(text))) return text;
  }
  if (pattern !== undefined || (format !== undefined && !/^(?:text|binary)$/.test(format))) {
    return undefined;
  }
  let words = faker.lorem.words(2);
  while (words.length < minLength) words += ` ${faker.lorem.word()}`;
  return words.slice(0, maxLength).replace(/ $/, 's');
}

/** json-schema-faker pads and cuts a match to length, and skips lookaheads, which can spoil it. */
function matching(text: string, { pattern, minLength = 0 }: SchemaObject): string {
  const regex = userRegExp(pattern ?? '');
  if (regex.test(text)) return text;
  const length = Math.max(minLength, text.length);
  const plain = [
    faker.string.alphanumeric(length),
    faker.string.alpha({ length, casing: 'lower' }),
    faker.string.alpha({ length, casing: 'upper' }),
    faker.string.numeric({ length, allowLeadingZeros: false }),
  ];
  return plain.find((one) => regex.test(one)) ?? text;
}

/** The schema's own bounds, narrowed to the usual range where they are open or very wide. */
function likelyRange(low: number, high: number, usual: UsualRange, step: number): [number, number] {
  if (high - low <= WIDEST_MEANT_RANGE) return [low, high];
  const [from, to] = [Math.max(low, usual.min), Math.min(high, usual.max)];
  if (to - from >= 2 * step) return [from, to];
  const span = Math.max(ANY_NUMBER.max, 10 * step);
  const start = Math.max(low, Math.min(usual.min, high - span));
  return [start, Math.min(high, start + span)];
}

function realisticNumber(schema: SchemaObject, name: string): number {
  const { exclusiveMinimum: above = -Infinity, exclusiveMaximum: below = Infinity } = schema;
  const low = Math.max(schema.minimum ?? -Infinity, above);
  const high = Math.min(schema.maximum ?? Infinity, below);
  const usual = rangeForName(name) ?? ANY_NUMBER;
  const isInteger = [schema.type].flat().includes('integer');
  const step = isInteger ? wholeMultiple(schema.multipleOf) : (schema.multipleOf ?? usual.step);
  const [from, to] = likelyRange(low, high, usual, step);

  // Trimming to 15 digits undoes errors like 3 * 0.1 = 0.30000000000000004.
  const tidy = (value: number): number => (step % 1 ? Number(value.toPrecision(15)) : value);
  let [first, last] = [Math.ceil(tidy(from / step)), Math.floor(tidy(to / step))];
  if (tidy(first * step) <= above) first++;
  if (tidy(last * step) >= below) last--;
  if (first <= last) return tidy(faker.number.int({ min: first, max: last }) * step);
  const middle = (from + to) / 2;
  if (!isInteger && !schema.multipleOf && middle > above && middle < below) return middle;
  throw new Error(`no allowed number lies between ${low} and ${high}. Widen the range.`);
}

function wholeMultiple(step = 1): number {
  for (let factor = 1; factor <= 1000; factor++) {
    if (Number.isInteger(step * factor)) return step * factor;
  }
  return 1;
}
