import { isMap, isTexts } from '../../config/json.js';

export const JSON_TYPES = ['object', 'array', 'string', 'number', 'integer', 'boolean', 'null'];

/** Keywords that hold one schema, a list of them, or a map of them. */
export const SINGLES = [
  'items',
  'contains',
  'additionalProperties',
  'propertyNames',
  'not',
  'if',
  'then',
  'else',
] as const;
export const LISTS = ['allOf', 'anyOf', 'oneOf', 'prefixItems'] as const;
export const MAPS = ['properties', 'patternProperties', 'dependentSchemas'] as const;

interface Rule {
  wanted: string;
  holds(value: unknown): boolean;
}

const rule = (wanted: string, holds: Rule['holds']): Rule => ({ wanted, holds });
const isNumber = (value: unknown): boolean => typeof value === 'bigint' || Number.isFinite(value);
const NUMBER = rule('a number', isNumber);
const BOUND = rule('a number', (value) => isNumber(value) || typeof value === 'boolean');
const COUNT = rule('a whole number', (value) => isNumber(value) && /^\d+$/.test(String(value)));
const TEXT = rule('text', (value) => typeof value === 'string');
const FLAG = rule('true or false', (value) => typeof value === 'boolean');

function isTypes(value: unknown): boolean {
  const types = [value].flat();
  return types.length > 0 && types.every((type) => JSON_TYPES.includes(type as string));
}

/** Keywords that hold plain values, and what those must be. */
export const CONSTRAINTS = new Map<string, Rule>([
  ['type', rule(`one or more of ${JSON_TYPES.join(', ')}`, isTypes)],
  ['const', rule('a value', () => true)],
  ['enum', rule('a list of values', (value) => Array.isArray(value) && value.length > 0)],
  ['minimum', NUMBER],
  ['maximum', NUMBER],
  ['exclusiveMinimum', BOUND],
  ['exclusiveMaximum', BOUND],
  ['multipleOf', rule('a number above 0', (value) => isNumber(value) && Number(value) > 0)],
  ['minLength', COUNT],
  ['maxLength', COUNT],
  ['pattern', TEXT],
  ['format', TEXT],
  ['minItems', COUNT],
  ['maxItems', COUNT],
  ['uniqueItems', FLAG],
  ['minContains', COUNT],
  ['maxContains', COUNT],
  ['required', rule('a list of property names', isTexts)],
  ['minProperties', COUNT],
  ['maxProperties', COUNT],
  [
    'dependentRequired',
    rule('a map of name lists', (value) => isMap(value) && Object.values(value).every(isTexts)),
  ],
]);

// From JSON Schema and OpenAPI: read elsewhere, or without bearing on the value.
const OTHERS = `
  $schema $id $ref $defs $anchor $comment definitions components additionalItems title description
  default example examples deprecated readOnly writeOnly nullable discriminator xml externalDocs
  contentEncoding contentMediaType unevaluatedProperties unevaluatedItems faker`;

export const KEYWORDS: ReadonlySet<string> = new Set([
  ...CONSTRAINTS.keys(),
  ...SINGLES,
  ...LISTS,
  ...MAPS,
  ...OTHERS.trim().split(/\s+/),
]);
