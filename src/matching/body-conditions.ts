import { isStructure } from '../config/json.js';
import type { BodyFilter, Filter, GraphqlFilter } from '../config/schema/filter.js';
import { isSecretName } from '../config/validate.js';
import { compileFieldPath } from '../http/field-path.js';
import type { MockRequest } from '../http/request.js';
import { allOf, below, type Condition, filtered, type Spot, type Subject } from './condition.js';

/** Compiles a path into a selector, or else says what is wrong with it. */
type CompilePath<Root> = (path: string) => Promise<((root: Root) => unknown[]) | string>;

/** One condition for each path and its filter. */
export async function onPaths<Root>(
  filters: Record<string, Filter> | undefined,
  spot: Spot,
  {
    kind,
    compile,
    rootOf,
  }: { kind: string; compile: CompilePath<Root>; rootOf(request: MockRequest): Root },
): Promise<Condition[]> {
  const conditions: Condition[] = [];
  for (const [path, filter] of Object.entries(filters ?? {})) {
    const select = await compile(path);
    if (typeof select === 'string') {
      spot.place.at(path).error(select, 'key');
      continue;
    }
    const subject: Subject = {
      name: `${kind} ${path}`,
      needsBody: true,
      secret: isSecretName(path),
      valuesOf: (request) => select(rootOf(request)),
    };
    conditions.push(await filtered(subject, filter, below(spot, path)));
  }
  return conditions;
}

function onWhole(filter: Filter, spot: Spot): Promise<Condition> {
  const parsed = isStructure(filter.equals) || (filter.type && filter.type !== 'string');
  const subject: Subject = {
    name: 'body',
    needsBody: true,
    valuesOf: ({ body }) => (body.text ? [parsed ? body.value : body.text] : []),
  };
  return filtered(subject, filter.equals === '' ? { exists: false } : filter, spot);
}

export async function onBody(
  { fields, xpath, ...whole }: BodyFilter,
  spot: Spot,
): Promise<Condition[]> {
  return [
    ...(Object.keys(whole).length > 0 ? [await onWhole(whole, spot)] : []),
    ...(await onPaths(fields, below(spot, 'fields'), {
      kind: 'body field',
      compile: compileFieldPath,
      rootOf: ({ body }) => body.value,
    })),
    ...(await onPaths(xpath, below(spot, 'xpath'), {
      kind: 'XPath',
      compile: async (path) => (await import('./xpath.js')).compileXpath(path),
      rootOf: ({ body }) => body,
    })),
  ];
}

export async function onGraphql(filter: GraphqlFilter, spot: Spot): Promise<Condition[]> {
  const { graphqlOf } = await import('../http/bodies/graphql.js');
  const on = (
    key: 'operation' | 'type' | 'fields' | 'query',
    name: string,
    wanted?: Filter,
  ): Promise<Condition>[] => {
    const valuesOf = (request: MockRequest): string[] => [graphqlOf(request)?.[key] ?? []].flat();
    const subject = { name: `GraphQL ${name}`, needsBody: true, valuesOf };
    return wanted ? [filtered(subject, wanted, below(spot, name))] : [];
  };
  const conditions = [
    ...(await Promise.all([
      ...on('operation', 'operation', filter.operation),
      ...on('type', 'type', filter.type && { equals: filter.type }),
      ...on('fields', 'field', filter.field),
      ...on('query', 'query', filter.query),
    ])),
    ...(await onPaths(filter.variables, below(spot, 'variables'), {
      kind: 'GraphQL variable',
      compile: compileFieldPath,
      rootOf: (request) => graphqlOf(request)?.variables,
    })),
  ];
  const isGraphql: Condition = {
    needsBody: true,
    test: ({ request }) => graphqlOf(request) !== undefined,
    explain: () => 'wants one GraphQL operation, and the request is not that',
  };
  return conditions.length > 0 ? conditions.map((one) => allOf(isGraphql, one)) : [isGraphql];
}
