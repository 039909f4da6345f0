import { asText, isMap, isStructure, type JsonMap, stringifyJson } from '../../config/json.js';
import { type GraphqlRequest, graphqlOf } from '../../http/bodies/graphql.js';
import type { MockRequest } from '../../http/request.js';
import { REDACTED, type Redaction } from './secrets.js';

const PRESENT = { exists: true };
const OF_GRAPHQL = ['query', 'operationName', 'variables', 'extensions'];

/** What a filter would read as a template stands for itself. */
function literal(value: unknown): unknown {
  if (typeof value === 'string') return value.replace(/\{\{+/g, (braces) => `{{'${braces}'}}`);
  if (Array.isArray(value)) return value.map(literal);
  return isMap(value)
    ? Object.fromEntries(Object.entries(value).map(([key, one]) => [literal(key), literal(one)]))
    : value;
}

function pathOf({ path }: MockRequest, redaction: Redaction): string {
  const escaped = path.replace(
    /[{}*]|(?<=\/):/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  const segments = escaped
    .split('/')
    .map((segment, at) => (redaction.inText(segment) === segment ? segment : `{token${at}}`));
  return segments.join('/');
}

/** A filter for each leaf, so that a secret deep inside can be left out. */
function variableFilters(
  value: unknown,
  path: string,
  name: string,
  redaction: Redaction,
): [string, unknown][] {
  if (
    isMap(value) &&
    (path === '' || Object.keys(value).length > 0) &&
    !redaction.takes('variable', name)
  ) {
    const below = (key: string): string =>
      (path ? `${path}.` : '') + key.replace(/[.[\]\\$]/g, '\\$&');
    return Object.keys(value)
      .sort()
      .flatMap((key) => variableFilters(value[key], below(key), key, redaction));
  }
  const isSecret =
    redaction.takes('variable', name) ||
    stringifyJson(redaction.inData(value)) !== stringifyJson(value);
  if (isSecret) return [[path, { ...PRESENT }]];
  return [
    [
      path,
      isStructure(value)
        ? { equals: literal(value) }
        : value === null
          ? null
          : literal(asText(value)),
    ],
  ];
}

function graphqlFilter(
  { operation, query = '', variables }: GraphqlRequest,
  redaction: Redaction,
): unknown {
  const filters = variableFilters(variables, '', '', redaction);
  if (operation && filters.length === 0) return literal(operation);
  return {
    ...(operation ? { operation: literal(operation) } : { query: literal(query) }),
    ...(filters.length > 0 && { variables: Object.fromEntries(filters) }),
  };
}

/** The keys of a mock that matches requests like this one, whatever their credentials. */
export function matchingOf(request: MockRequest, redaction: Redaction): JsonMap {
  const graphql = request.body.status === 'loaded' ? graphqlOf(request) : undefined;
  // `_` is there to get past caches, and differs every time.
  const pairs = [...request.query].filter(
    ([name]) => name !== '_' && !(graphql && OF_GRAPHQL.includes(name)),
  );
  const queries = new Map<string, unknown>();
  // Only the path can ask for several values of one name.
  const repeated = new URLSearchParams();
  for (const [name, value] of pairs.sort(([a], [b]) => (a < b ? -1 : Number(a > b)))) {
    if (redaction.takes('query', name) || redaction.inText(value).includes(REDACTED))
      queries.set(name, { ...PRESENT });
    else if (request.query.getAll(name).length > 1) repeated.append(name, literal(value) as string);
    else queries.set(name, literal(value));
  }
  return {
    method: request.method,
    path: pathOf(request, redaction) + (repeated.size > 0 ? `?${repeated}` : ''),
    ...(queries.size > 0 && { queries: Object.fromEntries(queries) }),
    ...(graphql && { graphql: graphqlFilter(graphql, redaction) }),
  };
}
