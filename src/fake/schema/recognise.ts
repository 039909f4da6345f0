import { isMap, type JsonMap } from '../../config/json.js';
import { JSON_TYPES, KEYWORDS } from './keywords.js';

const TREE_KEYS = ['item', 'count', 'options', 'schema'];
const SHARED_KEYS = ['type', 'properties'];
// Without a type, these are more likely fields that lack their `properties`.
const LIKELY_FIELDS = ['title', 'description', 'default', 'example'];
const SHARED_TYPES: unknown[] = ['object', 'array', 'string', 'number', undefined];

/** Whether a map can only be a node of a fake tree. */
export function isTreeNode(node: JsonMap): boolean {
  if (typeof node.type === 'string' && !JSON_TYPES.includes(node.type)) return true;
  return TREE_KEYS.some((key) => key in node);
}

/**
 * Whether a map is a JSON Schema. `{type: object, properties}` is valid in both languages, and
 * counts as a schema when one of its properties does.
 */
export function isSchema(node: JsonMap): boolean {
  if (isTreeNode(node)) return false;
  if (!SHARED_TYPES.includes(node.type) || 'x-faker' in node) return true;
  const neutral = SHARED_KEYS.some((key) => key in node) ? SHARED_KEYS : LIKELY_FIELDS;
  if (Object.keys(node).some((key) => KEYWORDS.has(key) && !neutral.includes(key))) return true;
  const properties = isMap(node.properties) ? Object.values(node.properties) : [];
  return properties.some((property) => isMap(property) && isSchema(property));
}
