import { fitsSchema } from './check.js';
import type { SchemaNode } from './read.js';

/** The node, and all that it takes in through `allOf`. */
function membersOf(node: SchemaNode): SchemaNode[] {
  if (!node.lists.allOf) return [node];
  const members = new Set([node]);
  for (const member of members) {
    for (const next of member.lists.allOf ?? []) members.add(next);
  }
  return [...members];
}

/** Adds to `names` what the node and the members of its `allOf` require. */
export function requiredBy(node: SchemaNode, names: Set<string>): Set<string> {
  for (const member of membersOf(node)) {
    for (const name of member.constraints.required ?? []) names.add(name);
  }
  return names;
}

/** Whether a branch of the node's `oneOf` requires a property that only the node describes. */
export function choosesProperties(node: SchemaNode): boolean {
  const describes = (holder: SchemaNode, name: string): boolean =>
    membersOf(holder).some(({ maps }) => maps.properties?.has(name));
  return (node.lists.oneOf ?? []).some((branch) =>
    [...requiredBy(branch, new Set())].some(
      (name) => describes(node, name) && !describes(branch, name),
    ),
  );
}

export const allowsNull = (node: SchemaNode): boolean =>
  membersOf(node).some(({ nullable }) => nullable) && fitsSchema(null, node);

/** The first valid example of the node, or of the one schema that it only refers to. */
export function exampleOf(node: SchemaNode): unknown {
  for (const { examples, lists, maps } of membersOf(node)) {
    const example = examples?.find((one) => fitsSchema(one, node));
    if (example !== undefined || lists.allOf?.length !== 1 || maps.properties) return example;
  }
  return undefined;
}

export const hasParts = (node: SchemaNode): boolean =>
  membersOf(node).some(({ maps, singles, lists }) =>
    Boolean(maps.properties ?? singles.items ?? lists.anyOf ?? lists.oneOf),
  );
