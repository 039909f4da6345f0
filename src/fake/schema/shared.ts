import { isMap, type JsonMap } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import type { Problems } from '../../config/problems.js';
import { toJsonValue } from '../json-value.js';
import { fits, measure } from '../limits.js';

/** For each load, the copy of each `$defs`. Nothing stands for one that cannot be shared. */
const copies = new WeakMap<Problems, Map<JsonMap, JsonMap | undefined>>();

/** What has been read of each copy, and the reading that is under way. */
const readings = new WeakMap<object, { seen: Map<JsonMap, unknown>; last: Promise<unknown> }>();

/** Definitions that refer to a schema's other parts mean something else in each schema. */
function refersOutside(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const { $ref } = value as JsonMap;
  if (typeof $ref === 'string' && !$ref.startsWith('#/$defs/')) return true;
  return Object.values(value).some(refersOutside);
}

function copyOf(definitions: JsonMap): JsonMap | undefined {
  const isReadable = Object.values(definitions).every((one) => fits(measure(one)));
  if (!isReadable || refersOutside(definitions)) return undefined;
  const copy = toJsonValue(definitions) as JsonMap;
  readings.set(copy, { seen: new Map(), last: Promise.resolve() });
  return copy;
}

/**
 * Hundreds of fakes may have the same `$defs`, as through a YAML anchor. This gives a copy of
 * `{schema}` whose `$defs` is copied and read once for all of them, or nothing for any other fake.
 */
export function withSharedDefinitions(spec: unknown, { problems }: Place): JsonMap | undefined {
  if (!isMap(spec) || spec.lenient !== true || !isMap(spec.schema)) return undefined;
  const { $defs, ...schema } = spec.schema;
  const own = { ...spec, schema };
  if (!isMap($defs) || !fits(measure(own))) return undefined;
  const known = copies.get(problems) ?? new Map<JsonMap, JsonMap | undefined>();
  copies.set(problems, known);
  if (!known.has($defs)) known.set($defs, copyOf($defs));
  const shared = known.get($defs);
  if (!shared) return undefined;
  const copy = toJsonValue(own) as typeof own;
  return { ...copy, schema: { ...copy.schema, $defs: shared } };
}

/** Readers of the same definitions take turns, so that none meets a node that is half read. */
export function inTurn<Node>(
  schema: unknown,
  read: (seen?: Map<JsonMap, Node>) => Promise<Node>,
): Promise<Node> {
  const reading = isMap(schema) && isMap(schema.$defs) && readings.get(schema.$defs);
  if (!reading) return read();
  const result = reading.last.then(() => read(reading.seen as Map<JsonMap, Node>));
  reading.last = result;
  return result;
}
