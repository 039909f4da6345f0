import { asText, isMap } from '../config/json.js';
import type { ValueType } from '../config/schema/filter.js';

const INT = '-?\\d+';
const MONTH_AND_DAY =
  '(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\\d)|(?:0[13-9]|1[0-2])-30|(?:0[13578]|1[02])-31)';

/** The types that text can have, as regular expressions: for path parameters and for filters. */
export const TEXT_TYPES = new Map<string, string>([
  ['int', INT],
  ['integer', INT],
  ['number', '-?\\d+(?:\\.\\d+)?(?:[eE][+-]?\\d+)?'],
  ['uuid', '[\\da-fA-F]{8}(?:-[\\da-fA-F]{4}){3}-[\\da-fA-F]{12}'],
  ['date', `\\d{4}-${MONTH_AND_DAY}`],
  ['boolean', 'true|false'],
]);

const STRUCTURAL: Partial<Record<ValueType, (value: unknown) => boolean>> = {
  string: (value) => typeof value === 'string',
  array: Array.isArray,
  object: isMap,
  null: (value) => value === null,
};

export function typeTest(type: ValueType): (value: unknown) => boolean {
  const pattern = new RegExp(`^(?:${TEXT_TYPES.get(type)})$`);
  return STRUCTURAL[type] ?? ((value) => pattern.test(asText(value)));
}
