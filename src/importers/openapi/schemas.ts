import { freeName } from '../../config/free-name.js';
import { brief, isMap, type JsonMap } from '../../config/json.js';
import type { Losses } from '../translation/losses.js';
import { child, entriesOf, fieldsOf, itemsOf } from '../translation/part.js';
import { flaggedProperties, lineageOf, nameOf, offers, tagOf, withTag } from './composition.js';
import { examplesIn, plainKeywords } from './keywords.js';
import type { Part } from './part.js';
import { isReference, type References } from './references.js';

const SINGLES = ['additionalProperties', 'propertyNames', 'contains', 'not', 'if', 'then', 'else'];
const MAPS = ['patternProperties', 'dependentSchemas'];
const CHOICES = ['oneOf', 'anyOf'];

/** Past this, responses share one `$defs`, which is then written and compiled only once. */
const MAX_OWN_DEFINITIONS = 8;

/** A schema that a `$ref` points at. All its users share one translation. */
interface Definition {
  name: string;
  part: Part;
  translated?: { schema: unknown; uses: Set<Definition> };
}

interface Scope {
  uses: Set<Definition>;
  /** The properties that the enclosing `allOf` keeps from this side. */
  hidden?: string[];
}

export interface SchemaSetting {
  side: 'request' | 'response';
  /** Before OpenAPI 3.1, the keywords beside a `$ref` mean nothing. */
  hasRefSiblings: boolean;
  references: References;
  losses: Losses;
}

/** Turns the schemas of any version into JSON Schemas that need no other file. */
export class Schemas {
  readonly #definitions = new Map<unknown, Definition>();
  readonly #withoutChoices = new Map<unknown, Part>();
  readonly #shared: JsonMap = {};
  readonly #names = new Set<string>();

  constructor(private readonly setting: SchemaSetting) {}

  standalone(part: Part): JsonMap {
    return this.assemble((translate) => translate(part));
  }

  /** A schema that `build` puts together from several, with the definitions that those need. */
  assemble(build: (translate: (part: Part) => unknown) => unknown): JsonMap {
    const uses = new Set<Definition>();
    const root = build((part) => this.#translate(part, { uses }));
    const definitions: JsonMap = {};
    for (const definition of uses) {
      const own = new Set<Definition>();
      definition.translated ??= { schema: this.#define(definition.part, own), uses: own };
      definitions[definition.name] = definition.translated.schema;
      for (const next of definition.translated.uses) uses.add(next);
    }
    const schema = isMap(root) ? root : root ? {} : { not: {} };
    if (uses.size === 0) return schema;
    const shares = this.setting.side === 'response' && uses.size > MAX_OWN_DEFINITIONS;
    return { ...schema, $defs: shares ? Object.assign(this.#shared, definitions) : definitions };
  }

  #define(part: Part, uses: Set<Definition>): unknown {
    const { references, side } = this.setting;
    references.follow(part);
    const schema = this.#translate(part, { uses });
    if (side === 'request' || !isMap(schema) || !Array.isArray(schema.allOf)) return schema;
    // A kind that inherits a discriminator names itself there, unless a further heir does.
    const [tag] = lineageOf(part, references)
      .slice(1)
      .flatMap((parent) => tagOf(parent, part, references) ?? []);
    if (tag) schema.allOf.push({ properties: { [tag.property]: { examples: tag.values } } });
    return schema;
  }

  #refer(part: Part, { uses }: Scope): string {
    let definition = this.#definitions.get(part.value);
    if (!definition) {
      const base = nameOf(part).replace(/[^\w.-]+|^__/g, '_') || 'schema';
      const name = freeName(base, (one) => this.#names.has(one));
      this.#names.add(name);
      definition = { name, part };
      this.#definitions.set(part.value, definition);
    }
    uses.add(definition);
    return `#/$defs/${definition.name}`;
  }

  #translate(part: Part, scope: Scope): unknown {
    const { references, losses, side, hasRefSiblings } = this.setting;
    const { value } = part;
    if (typeof value === 'boolean') return value;
    if (!isMap(value)) {
      if (value !== undefined && value !== null)
        losses.note(part.place, `a schema is a map, so ${brief(value)} is ignored.`);
      return {};
    }
    const schema: JsonMap = {};
    if (isReference(part)) schema.$ref = this.#refer(references.target(child(part, '$ref')), scope);
    if (!schema.$ref || hasRefSiblings) {
      Object.assign(schema, plainKeywords(part, losses));
      this.#addParts(schema, part, scope);
    } else if (value.nullable === true || value['x-nullable'] === true) schema.nullable = true;

    const examples = examplesIn(value);
    if (side === 'response' && examples.length > 0) schema.examples = examples;
    // An upload arrives as a description of the file, and not as text.
    return side === 'request' && (schema.format === 'binary' || value.contentMediaType)
      ? {}
      : schema;
  }

  #addParts(schema: JsonMap, part: Part, { uses, hidden: inherited = [] }: Scope): void {
    const { references, side } = this.setting;
    const written = fieldsOf(part);
    const inner = (one: Part): unknown => this.#translate(one, { uses });
    const flag = side === 'request' ? 'readOnly' : 'writeOnly';
    const isObject = ['properties', 'required', 'allOf'].some((key) => key in written);
    const hidden = isObject ? [...inherited, ...flaggedProperties(part, flag, references)] : [];

    if (Array.isArray(schema.required))
      schema.required = schema.required.filter((name) => !hidden.includes(name));
    if (isMap(written.properties)) {
      // A client may send back what it has read, so a request can still have those.
      const kept = entriesOf(child(part, 'properties')).filter(
        ([name]) => side === 'request' || !hidden.includes(name),
      );
      schema.properties = Object.fromEntries(kept.map(([name, one]) => [name, inner(one)]));
    }
    for (const key of SINGLES) if (key in written) schema[key] = inner(child(part, key));
    if (side === 'request' && 'unevaluatedProperties' in written)
      schema.unevaluatedProperties = inner(child(part, 'unevaluatedProperties'));
    for (const key of MAPS.filter((one) => one in written)) {
      const entries = entriesOf(child(part, key)).map(([name, one]) => [name, inner(one)]);
      schema[key] = Object.fromEntries(entries);
    }

    // Before draft 2020-12, a tuple was a list under `items`, followed by `additionalItems`.
    const isTuple = Array.isArray(written.items);
    const [first, rest] = isTuple ? ['items', 'additionalItems'] : ['prefixItems', 'items'];
    const prefix = first in written ? itemsOf(child(part, first)) : [];
    if (prefix.length > 0) schema.prefixItems = prefix.map(inner);
    if (rest in written) schema.items = inner(child(part, rest));

    const members = 'allOf' in written ? itemsOf(child(part, 'allOf')) : [];
    if (members.length > 0)
      schema.allOf = members.map((one) => this.#member(one, part, { uses, hidden }));
    for (const key of CHOICES.filter((one) => one in written))
      this.#addChoice(schema, key, part, { uses, hidden });
  }

  /** A kind that its parent lists under `oneOf` builds on the rest of that parent, or never ends. */
  #member(member: Part, kind: Part, scope: Scope): unknown {
    const { references } = this.setting;
    const parent = references.follow(member);
    if (!offers(parent, kind, references)) return this.#translate(member, scope);
    const { oneOf, anyOf, example, examples, ...value } = fieldsOf(parent);
    const base = this.#withoutChoices.get(parent.value) ?? { ...parent, value };
    this.#withoutChoices.set(parent.value, base);
    return { $ref: this.#refer(base, scope) };
  }

  #addChoice(schema: JsonMap, key: string, part: Part, scope: Scope): void {
    const { references } = this.setting;
    const all = itemsOf(child(part, key));
    const others = all.filter((branch) => String(fieldsOf(branch).type) !== 'null');
    if (others.length > 0 && others.length < all.length) schema.nullable = true;
    const branches = (others.length > 0 ? others : all).map((branch) => {
      const tag = isReference(branch) && tagOf(part, references.follow(branch), references);
      const translated = this.#translate(branch, scope);
      return tag ? withTag(translated, tag) : translated;
    });
    if (branches.length > 1) schema[key] = branches;
    else if (branches.length === 1) schema.allOf = [schema.allOf ?? [], branches].flat();
  }
}
