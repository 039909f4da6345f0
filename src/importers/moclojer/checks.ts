import { isMap, isNumeric, type JsonMap, jsonIn, parseJsonVerbatim } from '../../config/json.js';
import type { Losses } from '../translation/losses.js';
import { child, entriesOf, isGiven, type Part, textOf } from '../translation/part.js';
import { TYPES, typeNamed } from './route.js';

const SCHEMAS: Record<string, () => JsonMap> = {
  int: () => ({ type: 'integer' }),
  number: () => ({ type: 'number' }),
  boolean: () => ({ type: 'boolean' }),
  uuid: () => ({ type: 'string', format: 'uuid' }),
  date: () => ({ type: 'string', format: 'date' }),
};

function querySchema(part: Part, losses: Losses): JsonMap | undefined {
  if (isGiven(part) && !isMap(part.value))
    losses.note(part.place, '"query" is no map of names to types, so the query is not checked.');
  const entries = entriesOf(part);
  if (entries.length === 0) return undefined;
  const typed = entries.flatMap(([name, one]) => {
    const schema = SCHEMAS[typeNamed(textOf(one) ?? 'string', one.place, losses)];
    return schema ? [[name, schema()]] : [];
  });
  return {
    required: entries.map(([name]) => name),
    ...(typed.length > 0 && { properties: Object.fromEntries(typed) }),
  };
}

/** Deeper than this, anything passes. */
const MAX_DEPTH = 20;

/** The schema that a sample implies: its types, with every field required. */
function schemaLike(sample: unknown, depth = 0): JsonMap {
  if (sample === null || depth > MAX_DEPTH) return {};
  if (Array.isArray(sample)) {
    const schemas = sample.map((one) => schemaLike(one, depth + 1));
    const isUniform = new Set(schemas.map((one) => JSON.stringify(one))).size === 1;
    return { type: 'array', ...(isUniform && { items: schemas[0] }) };
  }
  if (isMap(sample)) {
    const fields = Object.entries(sample).map(([name, one]) => [name, schemaLike(one, depth + 1)]);
    if (fields.length === 0) return { type: 'object' };
    return {
      type: 'object',
      required: Object.keys(sample),
      properties: Object.fromEntries(fields),
    };
  }
  if (isNumeric(sample)) return { type: /^-?\d+$/.test(String(sample)) ? 'integer' : 'number' };
  if (typeof sample !== 'string') return { type: 'boolean' };
  // The manual calls the sample a schema, so "int" may be a sample text or may name a type.
  const named = SCHEMAS[TYPES.get(sample) ?? '']?.().type ?? 'string';
  return { type: named === 'string' ? named : [named, 'string'] };
}

function bodySchema(part: Part, losses: Losses): JsonMap | undefined {
  let sample = part.value;
  if (!isGiven(part) || sample === '') return undefined;
  if (typeof sample === 'string') {
    try {
      sample = parseJsonVerbatim(sample);
    } catch {
      losses.note(part.place, 'this sample is not JSON, so the body is not checked.');
      return undefined;
    }
  }
  if (!isMap(sample) || sample.type !== 'object' || !isMap(sample.properties))
    return schemaLike(sample);
  return (typeof part.value === 'string' ? jsonIn(part.value) : sample) as JsonMap;
}

/** What an endpoint declares under `query` and `body`, as `validate`. */
export function checksOf(endpoint: Part, losses: Losses): JsonMap {
  const query = querySchema(child(endpoint, 'query'), losses);
  const body = bodySchema(child(endpoint, 'body'), losses);
  return query || body ? { validate: { ...(query && { query }), ...(body && { body }) } } : {};
}
