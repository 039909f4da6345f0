import type { Located, Place } from '../config/place.js';
import type { ResourceConfig, RouteConfig } from '../config/schema/resource.js';
import { compilePath, type PathPattern } from '../matching/path-pattern.js';
import { parametersOf, type Segment } from '../matching/path-syntax.js';
import type { Collection } from '../responses/resource/collection.js';
import { compileItemChecks } from '../responses/resource/item-checks.js';
import { type Parent, type Resource, resourceKind } from '../responses/resource/resource.js';
import type { MockSetting, MockSource } from './mock.js';
import { openCollection } from './resource-data.js';

const USUAL: Record<RouteConfig['action'], [method: string, isForOne: boolean]> = {
  list: ['GET', false],
  create: ['POST', false],
  get: ['GET', true],
  replace: ['PUT', true],
  patch: ['PATCH', true],
  delete: ['DELETE', true],
};

/** A path without the names of its parameters. */
const shapeOf = (segments: Segment[]): string =>
  segments
    .map((segment) => segment.map((part) => (typeof part === 'string' ? part : '{}')).join(''))
    .join('/');

const pathOf = (pattern: PathPattern | undefined): string =>
  pattern?.source.replace(/\/$/, '') ?? '';

interface Opened {
  config: Located<ResourceConfig>;
  /** Absent if each of its routes has a path of its own. */
  pattern: PathPattern | undefined;
  collection: Collection;
  items: Record<string, unknown>[];
}

function parentsOf({ config, pattern, collection }: Opened, all: Opened[]): Parent[] {
  if (!pattern) return [];
  const at = (end: number): Opened | undefined =>
    all.find(
      (one) =>
        one.pattern && shapeOf(one.pattern.segments) === shapeOf(pattern.segments.slice(0, end)),
    );
  const slots = pattern.segments.flatMap((segment, index) =>
    parametersOf([segment]).map(({ name }) => ({ name, index })),
  );
  const parents = slots.map(({ name, index }, position): Parent => {
    const next = slots[position + 1];
    // The field belongs to the resource below, and is named as that one's own path names it.
    const below = next ? at(next.index) : { config, pattern };
    const field = below?.config.value['parent-field'] ?? below?.pattern?.names.at(-1) ?? name;
    return { param: name, field, collection: at(index)?.collection };
  });
  if (parents.at(-1)?.field === collection.setting.idField) {
    const remedy = 'Name it after the field that holds the parent, as in /users/{userId}/posts.';
    config.place.at('path').error(`the path's parameter has the name of the id field. ${remedy}`);
  }
  if (parents.length === 0 && config.value['parent-field']) {
    const remedy = 'Write one as /users/{userId}/posts.';
    config.place
      .at('parent-field')
      .error(`"parent-field" needs a path that names the parent. ${remedy}`);
  }
  return parents;
}

/** The resource as a route with a path of its own sees it. Nothing after an error. */
function seenFrom(
  resource: Resource,
  { value, place }: Located<RouteConfig>,
): Resource | undefined {
  if (value.path === undefined) return resource;
  const names = compilePath(value.path, place.at('path'))?.names.slice();
  if (!names) return undefined;
  const idParam = USUAL[value.action][1] ? names.pop() : '';
  if (idParam === undefined) {
    place
      .at('path')
      .error(`"${value.action}" needs a path that names the item, as /users/{id} does.`);
    return undefined;
  }
  const nearest = resource.parents.at(-1);
  const field = resource.value['parent-field'] ?? nearest?.field;
  const param = names.find((name) => name === field) ?? names.at(-1);
  const parents = field && param ? [{ param, field, collection: nearest?.collection }] : [];
  return { ...resource, idParam, parents };
}

function mockOf(resource: Resource, route: Located<RouteConfig>, path: string): MockSource {
  const { delay, validate, priority, when, 'ignore-case': ignoresCase } = resource.value;
  const { query, headers, params, mode, code } = validate ?? {};
  const checks = query || headers || params ? { query, headers, params, mode, code } : undefined;
  const { action, code: _code, json: _json, ...own } = route.value;
  const [usual, isForOne] = USUAL[action];
  const { method = [usual], id, enabled, description, priority: rank = priority } = own;
  const written = {
    ...(id !== undefined && { id }),
    method: method.length === 1 ? method[0] : method,
    path: own.path ?? (isForOne ? `${path}/{${resource.idParam}}` : path || '/'),
    description: description ?? `${action} ${resource.collection.setting.name}`,
    ...(enabled !== undefined && { enabled }),
    ...(rank !== undefined && { priority: rank }),
    ...(when && { when }),
    ...(ignoresCase && { 'ignore-case': true }),
  };
  const value = { ...written, validate: checks, ...own, method, response: { delay } };
  return { place: route.place, value, written, kind: resourceKind(resource, route) };
}

function routesOf(resource: Resource, path: string): MockSource[] {
  const { value, place } = resource;
  const actions = Object.keys(USUAL) as RouteConfig['action'][];
  const routes: Located<RouteConfig>[] =
    value.routes?.map((one, at) => ({ value: one, place: place.at('routes', at) })) ??
    actions.map((action) => ({ value: { action }, place }));
  return routes.flatMap((route) => {
    const seen = seenFrom(resource, route);
    return seen ? [mockOf(seen, route, path)] : [];
  });
}

/** Nothing after an error. */
function listPath(path: string, place: Place): PathPattern | undefined {
  const pattern = compilePath(path, place);
  if (!pattern) return undefined;
  const endsInParameter = parametersOf(pattern.segments.slice(-1)).length > 0;
  if (pattern.kind !== 'wildcard' && !pattern.query && !endsInParameter) return pattern;
  place.error(
    'a resource has the path of its list, such as /users. Those of its items follow from that.',
  );
  return undefined;
}

/** The mocks of each of a mapping's resources. */
export async function resourceRoutes(
  resources: Located<ResourceConfig>[],
  setting: MockSetting,
): Promise<MockSource[]> {
  const all: Opened[] = [];
  for (const config of resources) {
    const { path } = config.value;
    const pattern = path === undefined ? undefined : listPath(path, config.place.at('path'));
    if (pattern || path === undefined)
      all.push({ config, pattern, ...(await openCollection(config, pathOf(pattern), setting)) });
  }
  const routes: MockSource[] = [];
  for (const opened of all) {
    const { config, pattern, collection, items } = opened;
    const parents = parentsOf(opened, all);
    const { timestamps: { created, updated } = {}, 'parent-field': parentField } = config.value;
    const filled = [collection.setting.idField, parentField, created, updated];
    const managed = [...filled.flatMap((one) => one ?? []), ...parents.map(({ field }) => field)];
    const checks = await compileItemChecks(config, { items, managed, watched: setting.watched });
    const idParam = pattern?.names.includes('id') ? 'itemId' : 'id';
    routes.push(...routesOf({ ...config, collection, parents, checks, idParam }, pathOf(pattern)));
  }
  return routes;
}
