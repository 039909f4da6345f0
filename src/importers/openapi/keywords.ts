import { brief, isMap, isNumeric, isTexts, type JsonMap, LongDecimal } from '../../config/json.js';
import type { Losses } from '../translation/losses.js';
import { fieldsOf } from '../translation/part.js';
import type { Part } from './part.js';

const TYPES = ['object', 'array', 'string', 'number', 'integer', 'boolean', 'null'];

/** Any other format is a remark: it can be neither generated nor checked. */
const FORMATS = new Set(
  `date time date-time duration uri uri-reference url email hostname ipv4 ipv6 uuid json-pointer
  byte binary password int32 int64 float double`.split(/\s+/),
);

const UNSUPPORTED = ['$dynamicRef', '$recursiveRef', 'dependencies', 'unevaluatedItems'];

const isCount = (value: unknown): boolean => isNumeric(value) && /^\d+$/.test(String(value));
const isFlag = (value: unknown): boolean => typeof value === 'boolean';
const isBound = (value: unknown): boolean => isNumeric(value) || isFlag(value);
function isPattern(value: unknown): boolean {
  try {
    // Without the `u` flag, which patterns are compiled without, \p{L} would mean "p{L}".
    return typeof value === 'string' && Boolean(new RegExp(value)) && !/\\[pPAZz]/.test(value);
  } catch {
    return false;
  }
}

const COUNTS = ['Length', 'Items', 'Properties', 'Contains'].flatMap((what) => [
  `min${what}`,
  `max${what}`,
]);

/** The keywords that hold plain values, with a test for those. */
const PLAIN = new Map<string, (value: unknown) => boolean>([
  ...COUNTS.map((keyword) => [keyword, isCount] as const),
  ['type', (value) => [value].flat().every((one) => TYPES.includes(String(one)))],
  ['const', () => true],
  ['enum', (value) => Array.isArray(value) && value.length > 0],
  ['minimum', isNumeric],
  ['maximum', isNumeric],
  ['exclusiveMinimum', isBound],
  ['exclusiveMaximum', isBound],
  ['multipleOf', (value) => isNumeric(value) && Number(String(value)) > 0],
  ['pattern', isPattern],
  ['uniqueItems', isFlag],
  ['required', isTexts],
  ['dependentRequired', (value) => isMap(value) && Object.values(value).every(isTexts)],
  ['xml', isMap],
]);

/** The examples that a schema itself has, in any version's spelling. */
export function examplesIn(schema: JsonMap): unknown[] {
  if (schema.example !== undefined) return [schema.example];
  if (Array.isArray(schema.examples)) return schema.examples;
  return schema['x-example'] === undefined ? [] : [schema['x-example']];
}

/** Null becomes a flag, so that generated data has a value wherever it can. */
function settleType(schema: JsonMap): void {
  if (schema.type === undefined) return;
  const all = [schema.type].flat().map(String);
  const types = all.filter((type) => type !== 'null');
  if (types.length > 0 && types.length < all.length) schema.nullable = true;
  schema.type = types.length > 1 ? types : (types[0] ?? 'null');
  if (schema.type !== 'string' || !Array.isArray(schema.enum)) return;
  // YAML reads the entries of `enum: [1, 2]` as numbers, whatever the type says.
  schema.enum = schema.enum.map((one) => (isNumeric(one) || isFlag(one) ? String(one) : one));
}

function settleBound(schema: JsonMap, bound: string, exclusive: string): void {
  const flag = schema[exclusive];
  if (!isFlag(flag)) return;
  delete schema[exclusive];
  if (!flag || schema[bound] === undefined) return;
  schema[exclusive] = schema[bound];
  delete schema[bound];
}

/** The keywords of a schema that hold no further schema, as JSON Schema 2020-12 spells them. */
export function plainKeywords(part: Part, losses: Losses): JsonMap {
  const written = fieldsOf(part);
  const schema: JsonMap = {};
  for (const [key, value] of Object.entries(written)) {
    const holds = PLAIN.get(key);
    // A parameter of Swagger 2.0 is its own schema, and has a flag under this name.
    if (key === 'required' && isFlag(value) && ('in' in written || !value)) continue;
    if (key === 'required' && Array.isArray(value) && value.length === 0) continue;
    if (key === 'type' && value === 'file') {
      Object.assign(schema, { type: 'string', format: 'binary' });
    } else if (holds?.(value)) {
      schema[key] = value instanceof LongDecimal ? Number(String(value)) : value;
    } else if (holds) {
      losses.note(part.place.at(key), `"${key}: ${brief(value)}" cannot be used, and is ignored.`);
    } else if (UNSUPPORTED.includes(key)) {
      losses.note(part.place.at(key), `the schema keyword "${key}" is ignored.`);
    }
  }
  if (FORMATS.has(written.format as string)) schema.format = written.format;
  if (written.nullable === true || written['x-nullable'] === true) schema.nullable = true;
  settleType(schema);
  settleBound(schema, 'minimum', 'exclusiveMinimum');
  settleBound(schema, 'maximum', 'exclusiveMaximum');
  return schema;
}
