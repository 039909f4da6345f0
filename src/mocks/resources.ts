import type { Located } from '../config/place.js';
import type { ResourceConfig } from '../config/schema/resource.js';
import { compilePath, type PathPattern } from '../matching/path-pattern.js';
import { parametersOf, type Segment } from '../matching/path-syntax.js';
import type { Collection } from '../responses/resource/collection.js';
import { compileItemChecks } from '../responses/resource/item-checks.js';
import {
  type ActionName,
  type Parent,
  type Resource,
  resourceKind,
} from '../responses/resource/resource.js';
import type { MockSetting, MockSource } from './mock.js';
import { openCollection } from './resource-data.js';

const ROUTES: [ActionName, method: string, isForOne: boolean][] = [
  ['list', 'GET', false],
  ['create', 'POST', false],
  ['get', 'GET', true],
  ['replace', 'PUT', true],
  ['patch', 'PATCH', true],
  ['delete', 'DELETE', true],
];

/** A path without the names of its parameters. */
const shapeOf = (segments: Segment[]): string =>
  segments
    .map((segment) => segment.map((part) => (typeof part === 'string' ? part : '{}')).join(''))
    .join('/');

const pathOf = ({ source }: PathPattern): string => source.replace(/\/$/, '');

interface Opened {
  config: Located<ResourceConfig>;
  pattern: PathPattern;
  collection: Collection;
  items: Record<string, unknown>[];
}

function parentsOf({ config, pattern, collection }: Opened, all: Opened[]): Parent[] {
  const at = (end: number): Opened | undefined =>
    all.find((one) => shapeOf(one.pattern.segments) === shapeOf(pattern.segments.slice(0, end)));
  const slots = pattern.segments.flatMap((segment, index) =>
    parametersOf([segment]).map(({ name }) => ({ name, index })),
  );
  const parents = slots.map(({ name, index }, position): Parent => {
    const next = slots[position + 1];
    // The field belongs to the resource below, and is named as that one's own path names it.
    const below = next ? at(next.index) : { config, pattern };
    const field = below?.config.value['parent-field'] ?? below?.pattern.names.at(-1) ?? name;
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

function routesOf(resource: Resource, path: string): MockSource[] {
  const {
    value: { delay, validate, priority, when, 'ignore-case': ignoresCase },
    place,
    idParam,
  } = resource;
  const { query, headers, params, mode, code } = validate ?? {};
  const checks = query || headers || params ? { query, headers, params, mode, code } : undefined;
  return ROUTES.map(([action, method, isForOne]) => {
    const written = {
      method,
      path: isForOne ? `${path}/{${idParam}}` : path || '/',
      description: `${action} ${resource.collection.setting.name}`,
      ...(priority !== undefined && { priority }),
      ...(when && { when }),
      ...(ignoresCase && { 'ignore-case': true }),
    };
    const value = { ...written, method: [method], validate: checks, response: { delay } };
    return { place, value, written, kind: resourceKind(resource, action) };
  });
}

/** The six mocks of each of a mapping's resources. */
export async function resourceRoutes(
  resources: Located<ResourceConfig>[],
  setting: MockSetting,
): Promise<MockSource[]> {
  const all: Opened[] = [];
  for (const config of resources) {
    const pattern = compilePath(config.value.path, config.place.at('path'));
    if (!pattern) continue;
    if (
      pattern.kind === 'wildcard' ||
      pattern.query ||
      parametersOf(pattern.segments.slice(-1)).length > 0
    ) {
      config.place
        .at('path')
        .error(
          'a resource has the path of its list, such as /users. Those of its items follow from that.',
        );
    } else
      all.push({ config, pattern, ...(await openCollection(config, pathOf(pattern), setting)) });
  }
  const routes: MockSource[] = [];
  for (const opened of all) {
    const { config, pattern, collection, items } = opened;
    const parents = parentsOf(opened, all);
    const managed = [collection.setting.idField, ...parents.map(({ field }) => field)];
    const checks = await compileItemChecks(config, { items, managed, watched: setting.watched });
    const idParam = pattern.names.includes('id') ? 'itemId' : 'id';
    routes.push(...routesOf({ ...config, collection, parents, checks, idParam }, pathOf(pattern)));
  }
  return routes;
}
