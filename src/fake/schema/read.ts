import { unescape as unescapePercents } from 'node:querystring';
import { isMap, type JsonMap } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import type { Fake } from '../fake.js';
import { show } from '../json-value.js';
import { compileLeaf } from '../leaf.js';
import { readConstraints, type SchemaObject } from './constraints.js';
import { LISTS, MAPS, SINGLES } from './keywords.js';
import { isTreeNode } from './recognise.js';

export type CompileTree = (spec: unknown, place: Place) => Promise<Fake>;

/** A checked schema. A `$ref` has become a member of `allOf`, so nodes may form cycles. */
export interface SchemaNode {
  constraints: SchemaObject;
  singles: Partial<Record<(typeof SINGLES)[number], SchemaNode>>;
  lists: Partial<Record<(typeof LISTS)[number], SchemaNode[]>>;
  maps: Partial<Record<(typeof MAPS)[number], Map<string, SchemaNode>>>;
  /** A fake tree or faker method that makes the value, instead of all the above. */
  fake?: Fake;
  /** The schema `false`. */
  forbidden?: boolean;
  writeOnly?: boolean;
  nullable?: boolean;
  examples?: unknown[];
}

const emptyNode = (): SchemaNode => ({ constraints: {}, singles: {}, lists: {}, maps: {} });

/** Reads the parts of one schema document that its root reaches, reporting their mistakes. */
export class SchemaReader {
  constructor(
    private readonly root: unknown,
    private readonly rootPlace: Place,
    private readonly compileTree: CompileTree,
    private readonly seen = new Map<JsonMap, SchemaNode>(),
  ) {}

  async read(schema: unknown, place: Place): Promise<SchemaNode> {
    if (typeof schema === 'boolean') return { ...emptyNode(), forbidden: !schema };
    if (typeof schema === 'string' || (isMap(schema) && isTreeNode(schema))) {
      return { ...emptyNode(), fake: await this.compileTree(schema, place) };
    }
    if (!isMap(schema)) {
      place.error(`a schema must be a map such as {type: string}, not ${show(schema)}.`);
      return emptyNode();
    }
    const seen = this.seen.get(schema);
    if (seen) return seen;

    const node = emptyNode();
    this.seen.set(schema, node);
    node.constraints = readConstraints(schema, place);
    node.writeOnly = schema.writeOnly === true;
    node.nullable = schema.nullable === true;
    if (Array.isArray(schema.examples)) node.examples = schema.examples;
    node.fake = readFakerKeyword(schema, place) ?? readHugeInteger(schema, place);
    await this.#readChildren(node, schema, place);
    if ('$ref' in schema) {
      const target = await this.#follow(schema.$ref, place.at('$ref'));
      node.lists.allOf = [target, ...(node.lists.allOf ?? [])];
    }
    return node;
  }

  async #readChildren(node: SchemaNode, schema: JsonMap, place: Place): Promise<void> {
    // Before draft 2020-12, a tuple was a list under `items`, followed by `additionalItems`.
    const spelling: Record<string, string> = Array.isArray(schema.items)
      ? { prefixItems: 'items', items: 'additionalItems' }
      : {};
    for (const keyword of SINGLES) {
      const key = spelling[keyword] ?? keyword;
      if (key in schema) node.singles[keyword] = await this.read(schema[key], place.at(key));
    }
    for (const keyword of LISTS) {
      const key = spelling[keyword] ?? keyword;
      if (key in schema) node.lists[keyword] = await this.#readList(key, schema[key], place);
    }
    for (const key of MAPS) {
      if (key in schema) node.maps[key] = await this.#readMap(key, schema[key], place);
    }
  }

  async #readList(key: string, list: unknown, place: Place): Promise<SchemaNode[]> {
    if (!Array.isArray(list) || list.length === 0) {
      place.at(key).error(`"${key}" must be a list of schemas, not ${show(list)}.`);
      return [emptyNode()];
    }
    const nodes: SchemaNode[] = [];
    for (const [index, item] of list.entries()) {
      nodes.push(await this.read(item, place.at(key, index)));
    }
    return nodes;
  }

  async #readMap(key: string, map: unknown, place: Place): Promise<Map<string, SchemaNode>> {
    const nodes = new Map<string, SchemaNode>();
    if (!isMap(map)) {
      place.at(key).error(`"${key}" must be a map from names to schemas, not ${show(map)}.`);
      return nodes;
    }
    for (const [name, item] of Object.entries(map)) {
      nodes.set(name, await this.read(item, place.at(key, name)));
    }
    return nodes;
  }

  async #follow(ref: unknown, place: Place): Promise<SchemaNode> {
    const path = typeof ref === 'string' ? pathOfRef(ref) : undefined;
    if (!path) {
      place.error(
        `cannot follow the "$ref" ${show(ref)}: nothing is ever fetched. ` +
          'Copy that schema under "$defs" and write "#/$defs/Name".',
      );
      return emptyNode();
    }
    const target = path.reduce(childOf, this.root);
    if (target !== undefined) return this.read(target, this.rootPlace.at(...path));
    place.error(`the "$ref" ${show(ref)} points at nothing. Define it, or correct the name.`);
    return emptyNode();
  }
}

/** The keys of a JSON Pointer in a URI fragment (RFC 6901, section 6). */
function pathOfRef(ref: string): string[] | undefined {
  if (!/^#(?:$|\/)/.test(ref)) return undefined;
  const keys = ref.split('/').slice(1);
  return keys.map((key) => unescapePercents(key).replaceAll('~1', '/').replaceAll('~0', '~'));
}

function childOf(parent: unknown, key: string): unknown {
  const holds = typeof parent === 'object' && parent !== null && Object.hasOwn(parent, key);
  return holds ? (parent as JsonMap)[key] : undefined;
}

/** `faker: name` or `faker: {name: arguments}`, as json-schema-faker's users write it. */
function readFakerKeyword(schema: JsonMap, place: Place): Fake | undefined {
  const key = ['faker', 'x-faker'].find((name) => name in schema);
  if (key === undefined) return undefined;
  const call = schema[key];
  const [name, args] = (isMap(call) && Object.entries(call)[0]) || [call, undefined];
  if (typeof name === 'string') {
    return compileLeaf({ value: name, place: place.at(key) }, args, place.at(key, name));
  }
  place.at(key).error(`"${key}" must name a method such as "person.fullName", not ${show(call)}.`);
  return undefined;
}

/** json-schema-faker counts in doubles, which cannot honour a range that lies wholly past 2^53. */
function readHugeInteger(schema: JsonMap, place: Place): Fake | undefined {
  const { type, minimum: min, maximum: max } = schema;
  const huge = (typeof min === 'bigint' && min > 0) || (typeof max === 'bigint' && max < 0);
  if (type !== 'integer' || !huge || 'enum' in schema || 'const' in schema) return undefined;
  return compileLeaf({ value: 'number', place }, { min, max }, place);
}
