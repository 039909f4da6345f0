import { createRequire } from 'node:module';
import type * as Sampler from 'openapi-sampler';
import { isMap, type JsonMap } from '../../config/json.js';

const MAX_DEPTH = 6;

/** Few documents need it, and those that do not should not wait for it. */
const sampler = (): typeof Sampler => createRequire(import.meta.url)('openapi-sampler');

/** One fixed value, for where data cannot be generated on each request. Nothing if it fails. */
export function sampleOf(schema: JsonMap, format: 'json' | 'xml' = 'json'): unknown {
  const options = { format, quiet: true, enablePatterns: true, maxSampleDepth: MAX_DEPTH };
  try {
    return sampler().sample(schema, options, schema);
  } catch {
    return undefined;
  }
}

/** An element is named for its definition, unless the schema gives it a name. */
export function xmlSampleOf(schema: JsonMap, example: unknown): unknown {
  const { $ref, $defs, ...own } = schema;
  const name = String($ref ?? 'root').replace(/.*\//, '');
  const target = isMap($defs) && $ref ? $defs[name] : {};
  const root = { ...(isMap(target) && target), ...own };
  const xml = { name, ...(root.type === 'array' && { wrapped: true }), ...(root.xml as JsonMap) };
  return sampleOf({ ...root, xml, $defs, ...(example !== undefined && { example }) }, 'xml');
}
