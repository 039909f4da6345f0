import type { JsonMap } from '../../config/json.js';
import { fieldsOf } from '../translation/part.js';
import { dataOf } from './bodies.js';
import type { Description } from './description.js';
import { simpleText, statedValue } from './headers.js';
import { examplesOf, isJson } from './media.js';
import type { Operation, Parameter } from './operations.js';
import { requestBodyOf } from './validation.js';

/** A request for the real API. It holds only what the document states, and nothing made up. */
export function driftOf(
  operation: Operation,
  parameters: Parameter[],
  description: Description,
): JsonMap {
  const valuesOf = (some: Parameter[], rename = (name: string): unknown => name): unknown => {
    const entries = some.flatMap(({ name, part, schema }) => {
      const value = statedValue(part, schema, description) ?? undefined;
      return value === undefined || !rename(name) ? [] : [[rename(name), simpleText(value)]];
    });
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  };
  const inPath = parameters.filter(({ location }) => location === 'path');
  const inQuery = parameters.filter((one) => one.location === 'query' && one.isRequired);
  const { content } = requestBodyOf(operation, parameters, description);
  const media = content.find(({ type }) => isJson(type));
  const [example] = media
    ? [...media.examples(), ...examplesOf(media.schema, media.schema, description)]
    : [];
  const parts = {
    params: valuesOf(inPath, (name) => operation.route.names.get(name)),
    queries: valuesOf(inQuery),
    json: media && example && dataOf(example, fieldsOf(media.schema)),
  };
  return Object.fromEntries(Object.entries(parts).filter(([, value]) => value !== undefined));
}
