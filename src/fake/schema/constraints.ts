import type { JsonSchema } from 'json-schema-faker';
import type { JsonMap } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import { didYouMean } from '../../config/suggest.js';
import { messageOf } from '../../config/user-error.js';
import { show } from '../json-value.js';
import { grouped, MAX_COUNT } from '../limits.js';
import { CONSTRAINTS, KEYWORDS } from './keywords.js';

export type SchemaObject = Exclude<JsonSchema, boolean>;

const RANGES = [
  ['minimum', 'maximum'],
  ['exclusiveMinimum', 'maximum'],
  ['minimum', 'exclusiveMaximum'],
  ['exclusiveMinimum', 'exclusiveMaximum'],
  ['minLength', 'maxLength'],
  ['minItems', 'maxItems'],
  ['minContains', 'maxContains'],
  ['minProperties', 'maxProperties'],
] as const;

/** The valid plain keywords of one schema, in the spelling of draft 2020-12. */
export function readConstraints(schema: JsonMap, place: Place): SchemaObject {
  const constraints: SchemaObject = {};
  for (const [key, value] of Object.entries(schema)) {
    const rule = CONSTRAINTS.get(key);
    if (rule?.holds(value)) {
      constraints[key] = typeof value === 'bigint' && key !== 'const' ? Number(value) : value;
    } else if (rule) {
      place.at(key).error(`"${key}" must be ${rule.wanted}, not ${show(value)}.`);
    } else if (!KEYWORDS.has(key) && !key.startsWith('x-')) {
      // Not an error: the standard tells readers to skip keywords that they do not know.
      const hint = didYouMean(key, KEYWORDS, 'Name it "x-…" to keep it quietly.');
      place.at(key).warn(`the schema keyword "${key}" is ignored. ${hint}`);
    }
  }
  upgradeBound(constraints, 'minimum', 'exclusiveMinimum');
  upgradeBound(constraints, 'maximum', 'exclusiveMaximum');
  checkRanges(constraints, place);
  checkPattern(constraints, place);
  return constraints;
}

/** Draft 4 and OpenAPI 3.0 mark a bound as exclusive with a flag beside it. */
function upgradeBound(constraints: JsonMap, bound: string, exclusive: string): void {
  const flag = constraints[exclusive];
  if (typeof flag !== 'boolean') return;
  delete constraints[exclusive];
  if (!flag || constraints[bound] === undefined) return;
  constraints[exclusive] = constraints[bound];
  delete constraints[bound];
}

function checkRanges(constraints: SchemaObject, place: Place): void {
  for (const [lower, upper] of RANGES) {
    const [min, max] = [constraints[lower], constraints[upper]];
    if (min === undefined) continue;
    if (max !== undefined && min > max) {
      place.at(lower).error(`"${lower}" (${min}) is greater than "${upper}" (${max}). Swap them.`);
      delete constraints[upper];
    }
    if (/^min[A-Z]/.test(lower) && min > MAX_COUNT) {
      place.at(lower).error(`"${lower}" (${min}) is too high. The limit is ${grouped(MAX_COUNT)}.`);
      delete constraints[lower];
    }
  }
}

function checkPattern(constraints: SchemaObject, place: Place): void {
  const { pattern } = constraints;
  if (pattern === undefined) return;
  try {
    new RegExp(pattern);
  } catch (error) {
    place.at('pattern').error(`"pattern" must be a regular expression. ${messageOf(error)}`);
    delete constraints.pattern;
  }
}
