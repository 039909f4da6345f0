import type { JsonSchema } from 'json-schema-faker';
import { type Fake, type Generate, TooLarge } from '../fake.js';
import { fits, measure, ONE_VALUE, type Size, sizeOfKey, sum, times } from '../limits.js';
import { gatherChoices } from './choices.js';
import type { SchemaObject } from './constraints.js';
import { allowsNull, choosesProperties, exampleOf, hasParts, requiredBy } from './members.js';
import type { SchemaNode } from './read.js';

/** How much to make beyond what a schema demands. */
export interface Generosity {
  /** How often a schema may appear inside itself. */
  repeats: number;
  /** From this depth on, optional properties and items are left out. */
  depth: number;
  /** How many items an array with `maxItems` may hold above its minimum. */
  spareItems: number;
}

/** A schema without references, and the size of the largest value that it gives. */
export interface Unfolded {
  schema: JsonSchema;
  size: Size;
}

/** What the place where a node is used adds to it. */
interface Setting {
  depth: number;
  /** Set for a member of `allOf`, `anyOf` or `oneOf`: the names that the whole requires. */
  required?: Set<string>;
}

export const DEFAULT_MAX_ITEMS = 3;
const SPARE_LENGTH = 200;
const MAX_NODES = 20_000;
const MAX_NESTING = 200;
const CONDITIONS = ['not', 'if', 'then', 'else', 'propertyNames'] as const;

/**
 * Writes a schema out as a finite tree. json-schema-faker would end recursion with nulls that break
 * the schema, and has no bound on size. Here recursion ends at an optional property, an array that
 * may be empty, or another branch.
 */
export class Unfolder {
  /** The generators behind each `const: {$fake: index}` in the result. */
  readonly fakes: Generate[] = [];
  /** How many examples stand in the result. */
  examples = 0;
  /** Whether the result has a keyword that json-schema-faker honours only by luck. */
  isIntricate = false;
  readonly #ancestors: SchemaNode[] = [];
  #nodes = 0;

  constructor(
    private readonly generosity: Generosity,
    private readonly usesExamples: boolean,
  ) {}

  /** Gives `undefined` if the node has no value that ends within the allowed repeats. */
  unfold(node: SchemaNode, setting: Setting = { depth: 0 }): Unfolded | undefined {
    if (++this.#nodes > MAX_NODES || this.#ancestors.length > MAX_NESTING) throw new TooLarge();
    if (node.forbidden) return { schema: false, size: ONE_VALUE };
    if (node.fake) return this.#placeholder(node.fake);
    const isMember = setting.required !== undefined;
    // The example of a member lacks what the other members add.
    const example = this.usesExamples && !isMember ? exampleOf(node) : undefined;
    if (example !== undefined) {
      this.examples++;
      return { schema: { const: example }, size: measure(example) };
    }
    const unfolded = this.#expand(node, setting);
    if (unfolded || isMember || !allowsNull(node)) return unfolded;
    return { schema: { const: null }, size: ONE_VALUE };
  }

  #expand(node: SchemaNode, setting: Setting): Unfolded | undefined {
    const repeats = this.#ancestors.filter((ancestor) => ancestor === node).length;
    if (repeats > this.generosity.repeats) return undefined;

    this.#ancestors.push(node);
    const schema = { ...node.constraints };
    const required = requiredBy(node, new Set(setting.required));
    const sizes = [
      this.#addText(schema),
      this.#addProperties(node, schema, setting.depth, required),
      this.#addItems(node, schema, setting),
      this.#addBranches(node, schema, { depth: setting.depth, required }),
    ];
    this.#ancestors.pop();

    if (!sizes.every((size) => size !== undefined)) return undefined;
    const size = sum(sizes);
    if (!fits(size)) throw new TooLarge();
    const isPlainReference = Object.keys(schema).length === 1 && schema.allOf?.length === 1;
    return { schema: isPlainReference ? (schema.allOf?.[0] ?? schema) : schema, size };
  }

  #placeholder({ generate, size }: Fake): Unfolded {
    return { schema: { const: { $fake: this.fakes.push(generate) - 1 } }, size };
  }

  #addText(schema: SchemaObject): Size {
    const { minLength = 0, maxLength, pattern = '' } = schema;
    this.isIntricate ||= pattern !== '';
    if (maxLength !== undefined) schema.maxLength = Math.min(maxLength, minLength + SPARE_LENGTH);
    const listed = [schema.const, ...(schema.enum ?? [])].map((value) => measure(value).characters);
    const lengths = [...listed, minLength, lengthOfMatch(pattern)];
    return { values: 1, characters: lengths.reduce((a, b) => Math.max(a, b)) };
  }

  #addProperties(
    node: SchemaNode,
    schema: SchemaObject,
    depth: number,
    required: Set<string>,
  ): Size | undefined {
    const sizes: Size[] = [];
    const optionalsWanted = depth < this.generosity.depth || schema.minProperties !== undefined;
    for (const [keyword, children] of Object.entries(node.maps)) {
      const entries: [string, JsonSchema][] = [];
      for (const [name, child] of children) {
        const needed = keyword !== 'properties' || required.has(name);
        if (!needed && (!optionalsWanted || child.writeOnly)) continue;
        const part = this.unfold(child, { depth: depth + 1 });
        if (!part && required.has(name)) return undefined;
        if (!part) continue;
        entries.push([name, part.schema]);
        sizes.push(sizeOfKey(name), part.size);
      }
      schema[keyword] = Object.fromEntries(entries);
    }
    const { additionalProperties } = node.singles;
    if (additionalProperties) {
      const part = this.unfold(additionalProperties, { depth: depth + 1 });
      schema.additionalProperties = part?.schema ?? false;
      // An empty dictionary would show nothing of what it holds.
      const isDictionary = Object.keys(node.maps).length === 0 && schema.maxProperties !== 0;
      if (isDictionary && optionalsWanted && part && hasKeywords(part.schema))
        schema.minProperties ??= 1;
      if (part) sizes.push(times(part.size, schema.minProperties ?? 0));
    }
    return sum(sizes);
  }

  #addItems(node: SchemaNode, schema: SchemaObject, setting: Setting): Size | undefined {
    const inside = { depth: setting.depth + 1 };
    const { items, contains } = node.singles;
    const { minItems = 0, maxItems, minContains = 1 } = schema;
    const prefix = (node.lists.prefixItems ?? []).map((child) => this.unfold(child, inside));
    const contained = contains && this.unfold(contains, inside);
    const wanted = minItems > 0 || setting.depth < this.generosity.depth;
    const examplesBefore = this.examples;
    const item = items && wanted ? this.unfold(items, inside) : undefined;
    if (!prefix.every((part) => part !== undefined) || (contains && !contained)) return undefined;
    if (items && !item && minItems > prefix.length) return undefined;

    const least = Math.max(minItems, prefix.length, contained ? minContains : 1);
    if (this.examples > examplesBefore) {
      // Further items would only repeat the example, with the same id.
      schema.maxItems = Math.min(maxItems ?? least, least);
    } else if (maxItems !== undefined) {
      schema.maxItems = Math.min(maxItems, least + this.generosity.spareItems);
    } else if (prefix.length > 0 || contained) {
      schema.maxItems = Math.max(least, DEFAULT_MAX_ITEMS);
    }
    if (prefix.length > 0) schema.prefixItems = prefix.map((part) => part.schema);
    if (contained) Object.assign(schema, { contains: contained.schema, maxContains: minContains });
    if (items) schema.items = item?.schema ?? false;
    // Without `items`, json-schema-faker leaves an array empty whatever its minimum.
    else if (minItems > 0 && !setting.required && !node.lists.allOf) schema.items = {};

    const sizes = prefix.map((part) => part.size);
    if (item) sizes.push(times(item.size, schema.maxItems ?? Math.max(least, DEFAULT_MAX_ITEMS)));
    if (contained) sizes.push(times(contained.size, minContains));
    return sum(sizes);
  }

  /** Where optional parts are left out, one branch of a choice is enough too. */
  #simplestOf(branches: SchemaNode[], setting: Setting): Unfolded[] {
    for (const branch of branches.toSorted((a, b) => Number(hasParts(a)) - Number(hasParts(b)))) {
      const part = this.unfold(branch, setting);
      if (part?.schema) return [part];
    }
    return [];
  }

  #addBranches(node: SchemaNode, schema: SchemaObject, setting: Setting): Size | undefined {
    const sizes: Size[] = [];
    for (const keyword of ['allOf', 'anyOf', 'oneOf'] as const) {
      const members = node.lists[keyword];
      if (!members) continue;
      this.isIntricate ||= keyword === 'oneOf';
      const parts =
        keyword !== 'allOf' && setting.depth >= this.generosity.depth
          ? this.#simplestOf(members, setting)
          : members.flatMap((member) => this.unfold(member, setting) ?? []);
      if (parts.length < (keyword === 'allOf' ? members.length : 1)) return undefined;
      // Under `oneOf` json-schema-faker omits every optional property. That is only needed where
      // the branches choose among the properties of their parent.
      const standsAlone = keyword === 'oneOf' && !choosesProperties(node) && !node.lists.anyOf;
      schema[standsAlone ? 'anyOf' : keyword] = parts.map((part) => part.schema);
      const memberSizes = parts.map((part) => part.size);
      sizes.push(keyword === 'allOf' ? sum(memberSizes) : largest(memberSizes));
    }
    gatherChoices(schema);
    for (const keyword of CONDITIONS) {
      const child = node.singles[keyword];
      const part = child && this.unfold(child, setting);
      if (!part) continue;
      this.isIntricate = true;
      schema[keyword] = part.schema;
      sizes.push(part.size);
    }
    return sum(sizes);
  }
}

const hasKeywords = (schema: JsonSchema): boolean => Object.keys(schema).length > 0;

const largest = (sizes: Size[]): Size =>
  sizes.reduce((a, b) => ({
    values: Math.max(a.values, b.values),
    characters: Math.max(a.characters, b.characters),
  }));

/** An estimate from counted repeats, such as `a{500}`; those of groups may multiply. */
function lengthOfMatch(pattern: string): number {
  let [length, factor] = [pattern.length, 1];
  for (const [, group, count] of pattern.matchAll(/(\)?)\{(\d+)/g)) {
    if (group) factor *= Math.max(1, Number(count));
    else length += Number(count);
  }
  return length * factor;
}
