import { type Schema, validate } from '@cfworker/json-schema';
import { withPlainNumbers } from '../../config/json.js';
import { inTime, mayBeSlow } from '../../config/pattern.js';
import type { SchemaNode } from './read.js';

/** A validator that interprets, since compiling one for each example would slow the start. */
const schemas = new WeakMap<SchemaNode, Schema>();

/** The result has the same cycles as the nodes, and so needs no references. */
function schemaOf(node: SchemaNode): Schema | boolean {
  if (node.forbidden || node.fake) return !node.forbidden;
  const known = schemas.get(node);
  if (known) return known;
  const own = withPlainNumbers(node.constraints) as Schema;
  const schema: Schema = node.nullable ? { anyOf: [{ type: 'null' }, own] } : own;
  schemas.set(node, schema);
  for (const [key, one] of Object.entries(node.singles)) own[key] = schemaOf(one);
  for (const [key, list] of Object.entries(node.lists)) own[key] = list.map(schemaOf);
  for (const [key, map] of Object.entries(node.maps)) {
    own[key] = Object.fromEntries([...map].map(([name, one]) => [name, schemaOf(one)]));
  }
  return schema;
}

const partsOf = ({ singles, lists, maps }: SchemaNode): SchemaNode[] => [
  ...Object.values(singles),
  ...Object.values(lists).flat(),
  ...Object.values(maps).flatMap((map) => [...map.values()]),
];

const slowPatterns = new WeakMap<SchemaNode, string | undefined>();

/** The validator compiles patterns itself, so where one may be slow, its whole run is timed. */
function slowPatternIn(root: SchemaNode): string | undefined {
  if (!slowPatterns.has(root)) {
    const nodes = new Set([root]);
    for (const node of nodes) for (const part of partsOf(node)) nodes.add(part);
    const patterns = [...nodes].flatMap(({ constraints, maps }) => [
      ...(typeof constraints.pattern === 'string' ? [constraints.pattern] : []),
      ...(maps.patternProperties?.keys() ?? []),
    ]);
    slowPatterns.set(root, patterns.find(mayBeSlow));
  }
  return slowPatterns.get(root);
}

/** Whether a value is valid. Where that cannot be told, it counts as valid. */
export function fitsSchema(value: unknown, node: SchemaNode): boolean {
  const check = (): boolean =>
    validate(withPlainNumbers(value), schemaOf(node), '2020-12', {}).valid;
  try {
    const slow = slowPatternIn(node);
    return slow === undefined ? check() : inTime(slow, check);
  } catch {
    // A pattern that is too slow or not valid in Unicode mode, or a schema that takes itself in.
    return true;
  }
}
