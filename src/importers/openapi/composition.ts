import { isMap, type JsonMap } from '../../config/json.js';
import { child, entriesOf, fieldsOf, itemsOf } from '../translation/part.js';
import type { Part } from './part.js';
import { isReference, type References } from './references.js';

/** A schema, and all that it takes in through `$ref` and `allOf`. */
export function lineageOf(start: Part, references: References): Part[] {
  const found = new Map([[start.value, start]]);
  for (const part of found.values()) {
    const members = 'allOf' in fieldsOf(part) ? itemsOf(child(part, 'allOf')) : [];
    if (isReference(part)) members.push(references.target(child(part, '$ref')));
    for (const one of members) if (!found.has(one.value)) found.set(one.value, one);
  }
  return [...found.values()];
}

/** The properties that have `flag`, in the schema or its lineage. */
export function flaggedProperties(
  schema: Part,
  flag: 'readOnly' | 'writeOnly',
  references: References,
): string[] {
  return lineageOf(schema, references)
    .flatMap((part) => entriesOf(child(part, 'properties')))
    .filter(([, one]) => lineageOf(one, references).some((part) => fieldsOf(part)[flag] === true))
    .map(([name]) => name);
}

/** The name under which a schema is defined: its key, or that of its file. */
export const nameOf = ({ place, base }: Part): string =>
  String(place.path.at(-1) ?? /([^/]*?)(?:\.\w+)?$/.exec(base)?.[1]);

export interface Tag {
  property: string;
  values: string[];
}

/** What the discriminator of `parent`, if it has one, says in an instance of `kind`. */
export function tagOf(parent: Part, kind: Part, references: References): Tag | undefined {
  const { discriminator } = fieldsOf(parent);
  const property = isMap(discriminator) ? discriminator.propertyName : discriminator;
  if (typeof property !== 'string') return undefined;
  const name = nameOf(kind);
  const mapped = entriesOf(child(child(parent, 'discriminator'), 'mapping'))
    .filter(([, target]) =>
      /[#/]|\.(?:json|ya?ml)$/.test(String(target.value))
        ? references.target(target).value === kind.value
        : target.value === name,
    )
    .map(([value]) => value);
  if (mapped.length > 0) return { property, values: mapped };

  const own = fieldsOf(kind)['x-discriminator-value'] ?? name;
  const listed = lineageOf(kind, references)
    .map((part) => child(child(part, 'properties'), property))
    .map((part) => fieldsOf(references.follow(part)))
    .map((schema) => ('const' in schema ? [schema.const] : schema.enum))
    .filter(Array.isArray);
  // A schema that lists its own values needs no help, and its name is none of them.
  const isAllowed = listed.every((values) => values.includes(own));
  return isAllowed ? { property, values: [String(own)] } : undefined;
}

/** Whether `parent` offers `kind` as a choice, which in turn may build on `parent`. */
export const offers = (parent: Part, kind: Part, references: References): boolean =>
  ['oneOf', 'anyOf']
    .flatMap((keyword) => itemsOf(child(parent, keyword)))
    .some((branch) => references.follow(branch).value === kind.value);

export const withTag = (schema: unknown, { property, values }: Tag): JsonMap => ({
  allOf: [schema, { required: [property], properties: { [property]: { enum: values } } }],
});
