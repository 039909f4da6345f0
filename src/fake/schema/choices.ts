import type { JsonSchema } from 'json-schema-faker';
import type { SchemaObject } from './constraints.js';

/**
 * json-schema-faker overlooks a choice beside `allOf`, and of the choices among the members it
 * keeps only the last. So they all become one member, with each choice inside the next.
 */
export function gatherChoices(schema: SchemaObject): void {
  const choices: ['anyOf' | 'oneOf', JsonSchema[]][] = [];
  const membersOf = (member: JsonSchema): JsonSchema[] => {
    if (typeof member === 'boolean') return [member];
    const { allOf = [], anyOf, oneOf, ...rest } = member;
    if (anyOf) choices.push(['anyOf', anyOf]);
    if (oneOf) choices.push(['oneOf', oneOf]);
    return [...(Object.keys(rest).length > 0 ? [rest] : []), ...allOf.flatMap(membersOf)];
  };
  const { allOf, anyOf, oneOf } = schema;
  const members = allOf ? membersOf({ allOf, anyOf, oneOf }) : [];
  if (choices.length === 0) return;

  let nested: SchemaObject | undefined;
  for (const [keyword, branches] of choices) {
    const inner = nested;
    nested = { [keyword]: inner ? branches.map((one) => ({ allOf: [one, inner] })) : branches };
  }
  delete schema.anyOf;
  delete schema.oneOf;
  schema.allOf = [...members, nested ?? {}];
}
