import { type DocumentNode, GraphQLError, Kind, type SelectionSetNode } from 'graphql/index.js';
import { grouped } from '../../fake/limits.js';

export const MAX_BATCH = 100;
/** In one answer. Nested lists multiply, so a short query can ask for billions. */
export const MAX_FIELDS = 100_000;
const MAX_DEPTH = 64;
/** With every fragment written out. Validation takes more than linear time in this. */
const MAX_SELECTIONS = 5000;

export const tooDeep = (): GraphQLError =>
  new GraphQLError(`The document is nested more than ${MAX_DEPTH} levels deep. Select less.`);

export const tooManyFields = (): GraphQLError =>
  new GraphQLError(
    `The answer would have more than ${grouped(MAX_FIELDS)} fields. Select fewer nested lists.`,
  );

/** The library has a bound of its own on comparing fields of one name, and does not say so. */
export const explained = (error: GraphQLError): GraphQLError =>
  error.message === 'Validation aborted.'
    ? new GraphQLError('The document repeats its fields too often to be validated. Select less.')
    : error;

/** Throws if a document is too large to validate. */
export function checkSize({ definitions }: DocumentNode): void {
  const fragments = new Map(
    definitions
      .filter((one) => one.kind === Kind.FRAGMENT_DEFINITION)
      .map(({ name, selectionSet }) => [name.value, selectionSet]),
  );
  const seen = new Set<SelectionSetNode>();
  const open = new Set<SelectionSetNode>();
  let count = 0;

  const walk = (set: SelectionSetNode | undefined, depth: number): void => {
    // Validation has the better words for a fragment that is unknown, or spreads itself.
    if (!set || open.has(set)) return;
    if (depth > MAX_DEPTH) throw tooDeep();
    count += set.selections.length;
    if (count > MAX_SELECTIONS) {
      const limit = grouped(MAX_SELECTIONS);
      throw new GraphQLError(`The document has more than ${limit} selections. Select less.`);
    }
    seen.add(set);
    open.add(set);
    for (const one of set.selections) {
      if (one.kind === Kind.FRAGMENT_SPREAD) walk(fragments.get(one.name.value), depth);
      else walk(one.selectionSet, one.kind === Kind.FIELD ? depth + 1 : depth);
    }
    open.delete(set);
  };

  for (const one of definitions)
    if (one.kind === Kind.OPERATION_DEFINITION) walk(one.selectionSet, 1);
  for (const one of definitions) {
    if (one.kind === Kind.FRAGMENT_DEFINITION && !seen.has(one.selectionSet))
      walk(one.selectionSet, 1);
  }
}
