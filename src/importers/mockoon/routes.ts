import type { JsonMap } from '../../config/json.js';
import type { Located } from '../../config/place.js';
import { inTheirOrder } from '../translation/order.js';
import { child, itemsOf, type Part, Untranslatable } from '../translation/part.js';
import { allOf } from '../translation/when.js';
import { answerOf, type RouteScope } from './answers.js';
import { responsesOf } from './choice.js';
import { CRUD_METHODS, type CrudPart } from './crud.js';
import { type Environment, textAt } from './environment.js';
import type { Filling } from './filling.js';
import { noteUnknownKeys } from './keys.js';
import { translatePath } from './paths.js';
import { webSocketOf } from './websocket.js';

/** Depth first through the folders. Routes that no folder lists come last. */
function routesInOrder(environment: Part): Part[] {
  const routes = itemsOf(child(environment, 'routes'));
  const all = [...routes, ...itemsOf(child(environment, 'folders'))];
  const byUuid = new Map(all.toReversed().map((one) => [textAt(one, 'uuid'), one]));
  const met = new Set<Part>();
  const waiting = itemsOf(child(environment, 'rootChildren')).reverse();
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const found = byUuid.get(textAt(next, 'uuid'));
    if (!found || met.has(found)) continue;
    met.add(found);
    waiting.push(...itemsOf(child(found, 'children')).reverse());
  }
  const known = new Set(routes);
  return [...new Set([...met, ...routes])].filter((one) => known.has(one));
}

const typeOf = (route: Part): string => textAt(route, 'type').toLowerCase() || 'http';
const methodOf = (route: Part): string => textAt(route, 'method').trim().toUpperCase() || 'GET';

interface Setting {
  environment: Environment;
  filling: Filling;
  /** A mock for GET also answers HEAD, which must not take the requests of a route for HEAD. */
  hasHeadRoute: boolean;
}

function methodsOf(route: Part, part: CrudPart | undefined): string | string[] | undefined {
  if (part) return [...CRUD_METHODS[part]];
  return typeOf(route) === 'ws' || methodOf(route) === 'ALL' ? undefined : methodOf(route);
}

function answerByType(route: Part, scope: RouteScope): JsonMap {
  const type = typeOf(route);
  if (type === 'ws') return webSocketOf(route, scope);
  if (type === 'http' || type === 'crud') return answerOf(route, scope) ?? {};
  throw new Untranslatable(child(route, 'type').place, `unknown route type "${type}".`);
}

function mockOf(route: Part, setting: Setting, part?: CrudPart): Located<JsonMap>[] {
  const { environment, filling, hasHeadRoute } = setting;
  const endpoint = textAt(route, 'endpoint').replace(/^\/+/, '');
  const declaredPath = `${environment.prefix}/${endpoint}`;
  const { keys, params } = translatePath(part === 'item' ? `${declaredPath}/:id` : declaredPath);
  const number = Number(route.place.path.at(-1)) + 1;
  const scope: RouteScope = {
    ...environment,
    params,
    declaredPath,
    filling,
    used: new Set(),
    stateName: `${environment.buckets.namespace}route ${number} ${declaredPath.replace(/[{}]/g, '')}`,
    crud: part && { part, key: textAt(responsesOf(route)[0] ?? route, 'crudKey') || 'id' },
  };
  const { when, ...answer } = environment.losses.answering(() => answerByType(route, scope));
  if (!answer.response && !answer.responses) return [];

  const [description, method] = [textAt(route, 'documentation'), methodsOf(route, part)];
  const skipsHead = hasHeadRoute && [method].flat().includes('GET');
  const claims = [...(skipsHead ? ['method != "HEAD"'] : []), ...(when ? [String(when)] : [])];
  const value = {
    ...(description && { description }),
    ...(textAt(route, 'enabled') === 'false' && { enabled: false }),
    ...(method && { method }),
    ...keys,
    ...(claims.length > 0 && { when: allOf(claims) }),
    ...filling.stateFor(scope.used),
    ...answer,
  };
  return [{ value, place: route.place }];
}

export function mocksOf(environment: Environment, filling: Filling): Located<JsonMap>[] {
  const routes = routesInOrder(environment.part);
  const hasHeadRoute = routes.some((one) => methodOf(one) === 'HEAD');
  const setting = { environment, filling, hasHeadRoute };
  // Mockoon hands a WebSocket's handshake to no HTTP route, wherever that stands.
  const rank = (route: Part): number => (typeOf(route) === 'ws' ? 0 : 1);
  const mocks = routes
    .toSorted((a, b) => rank(a) - rank(b))
    .flatMap((route) => {
      noteUnknownKeys(route, environment.losses);
      if (typeOf(route) !== 'crud') return mockOf(route, setting);
      return [...mockOf(route, setting, 'collection'), ...mockOf(route, setting, 'item')];
    });
  return inTheirOrder(mocks);
}
