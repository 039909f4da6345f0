import { escapeRegExp } from '../../config/escape-regexp.js';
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
  let count = 0;
  const masked = escaped
    .split('/')
    .map((segment) => redaction.inText(segment))
    .join('/');
  return masked === escaped
    ? escaped
    : masked.replaceAll(REDACTED, () => `{token${++count > 1 ? count : ''}}`);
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

/** A document's text, with any value where it had a secret. */
function documentFilter(query: string, redaction: Redaction): unknown {
  const masked = redaction.inText(query);
  if (masked === query) return literal(query);
  return { regex: `^${masked.split(REDACTED).map(escapeRegExp).join('[^]*?')}$` };
}

function graphqlFilter(
  { operation, query = '', variables }: GraphqlRequest,
  redaction: Redaction,
): unknown {
  const filters = variableFilters(variables, '', '', redaction);
  // With an argument written into it, one name can stand for many documents.
  const hasArguments = /[({,\s][A-Za-z_]\w*\s*:\s*["\d-]/.test(query);
  const isNamed = operation && !hasArguments;
  if (isNamed && filters.length === 0) return literal(operation);
  return {
    ...(operation && { operation: literal(operation) }),
    ...(!isNamed && { query: documentFilter(query, redaction) }),
    ...(filters.length > 0 && { variables: Object.fromEntries(filters) }),
  };
}

/** Several GraphQL operations in one list are told apart by their names and variables. */
function batchFilter({ body }: MockRequest, redaction: Redaction): JsonMap | undefined {
  const batch = body.status === 'loaded' && Array.isArray(body.value) ? body.value : [];
  if (batch.length === 0 || !batch.every((one) => isMap(one) && typeof one.query === 'string'))
    return undefined;
  const fields = (batch as JsonMap[]).flatMap(({ operationName, query, variables }, at) => [
    operationName
      ? [`${at}.operationName`, literal(operationName)]
      : [`${at}.query`, documentFilter(String(query), redaction)],
    ...(isMap(variables) && Object.keys(variables).length > 0
      ? variableFilters(variables, `${at}.variables`, '', redaction)
      : []),
  ]);
  return { fields: { ...Object.fromEntries(fields), [batch.length]: { exists: false } } };
}

const graphqlIn = (request: MockRequest): GraphqlRequest | undefined =>
  request.body.status === 'loaded' ? graphqlOf(request) : undefined;

/** The keys of a mock that matches requests like this one, whatever their credentials. */
export function matchingOf(request: MockRequest, redaction: Redaction): JsonMap {
  const graphql = graphqlIn(request);
  const batch = batchFilter(request, redaction);
  // `_` is there to get past caches, and differs every time.
  const pairs = [...request.query].filter(
    ([name]) => name !== '_' && !(graphql && OF_GRAPHQL.includes(name)),
  );
  const queries = new Map<string, unknown>();
  // Only the path can ask for several values of one name.
  const repeated = new URLSearchParams();
  for (const [name, value] of pairs.sort(([a], [b]) => (a < b ? -1 : Number(a > b)))) {
    if (redaction.takes('query', name, value) || redaction.inBody(value) !== value)
      queries.set(name, { ...PRESENT });
    else if (request.query.getAll(name).length > 1) repeated.append(name, literal(value) as string);
    else queries.set(name, literal(value));
  }
  return {
    method: request.method,
    path: pathOf(request, redaction) + (repeated.size > 0 ? `?${repeated}` : ''),
    ...(queries.size > 0 && { queries: Object.fromEntries(queries) }),
    ...(graphql && { graphql: graphqlFilter(graphql, redaction) }),
    ...(batch && { body: batch }),
  };
}

/** `matching`, and no more than that: a request with a further query or variable is another. */
export function exactly(matching: JsonMap, request: MockRequest): JsonMap {
  const graphql = graphqlIn(request);
  const ignored = ['_', ...(graphql ? OF_GRAPHQL : [])].filter((name) => request.query.has(name));
  const queries = {
    ...(matching.queries as JsonMap),
    ...Object.fromEntries(ignored.map((name) => [name, { ...PRESENT }])),
  };
  return {
    ...matching,
    ...(ignored.length > 0 && { queries }),
    'exact-queries': true,
    ...(graphql && { when: `len(graphql.variables) == ${Object.keys(graphql.variables).length}` }),
  };
}
