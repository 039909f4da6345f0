import type { DefinitionNode, SelectionSetNode } from 'graphql';
import { parse } from 'graphql/language/parser.js';
import { isMap, type JsonMap, jsonIn } from '../../config/json.js';
import { onceEach } from '../once-each.js';
import type { MockRequest } from '../request.js';

export interface GraphqlRequest {
  /** Absent in a persisted query, and then so are `type` and `fields`. */
  query: string | undefined;
  operation: string | undefined;
  type: string | undefined;
  /** The operation's top-level fields, under their real names. */
  fields: string[];
  variables: JsonMap;
}

export const MAX_TOKENS = 100_000;

export const textOrNothing = (value: unknown): string | undefined =>
  typeof value === 'string' && value !== '' ? value : undefined;

/** In a URL or a form, structures come as JSON text. */
export function asMap(value: unknown): JsonMap | undefined {
  const parsed = typeof value === 'string' ? jsonIn(value) : value;
  return isMap(parsed) ? parsed : undefined;
}

function rootFields(root: SelectionSetNode, definitions: readonly DefinitionNode[]): string[] {
  const sets = new Set([root]);
  const fields: string[] = [];
  for (const { selections } of sets) {
    for (const selection of selections) {
      if (selection.kind === 'Field') fields.push(selection.name.value);
      else if (selection.kind === 'InlineFragment') sets.add(selection.selectionSet);
      else {
        const fragments = definitions.filter((one) => one.kind === 'FragmentDefinition');
        const spread = fragments.find(({ name }) => name.value === selection.name.value);
        if (spread) sets.add(spread.selectionSet);
      }
    }
  }
  return fields;
}

/** What was sent in the URL and the body, unchecked. Nothing if the body is no map. */
export function parametersOf({ body, query }: MockRequest): JsonMap | undefined {
  if (body.present && !isMap(body.value)) return undefined;
  const posted = asMap(body.value);
  return { ...Object.fromEntries(query), ...(asMap(posted?.operations) ?? posted) };
}

function read(request: MockRequest): GraphqlRequest | undefined {
  const sent = parametersOf(request);
  // A batch is a list, and no request of ours: one mock cannot answer a part of it.
  if (!sent) return undefined;
  const [query, operation] = [textOrNothing(sent.query), textOrNothing(sent.operationName)];
  const known = { query, operation, variables: asMap(sent.variables) ?? {} };
  if (!query) return operation ? { ...known, type: undefined, fields: [] } : undefined;

  try {
    const { definitions } = parse(query, { noLocation: true, maxTokens: MAX_TOKENS });
    const [chosen, rival] = definitions
      .filter((one) => one.kind === 'OperationDefinition')
      .filter(({ name }) => !operation || name?.value === operation);
    if (!chosen || rival) return undefined;
    const fields = rootFields(chosen.selectionSet, definitions);
    return { ...known, operation: chosen.name?.value, type: chosen.operation, fields };
  } catch {
    return undefined;
  }
}

/** The GraphQL operation that a request asks for, if it is one. The body must be loaded. */
export const graphqlOf = onceEach(read);
