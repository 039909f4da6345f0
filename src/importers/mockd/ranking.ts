import type { JsonMap } from '../../config/json.js';
import type { Located } from '../../config/place.js';
import { inTheirOrder } from '../translation/order.js';
import type { Route } from './routes.js';

/** `/a/*` also takes `/a`, but whatever its priority it must not hide the mocks for `/a` itself. */
function tiersOf(routes: Route[]): (route: Route) => number {
  const highest = new Map<unknown, number>();
  for (const { value, priority } of routes)
    highest.set(value.path, Math.max(priority, highest.get(value.path) ?? -Infinity));
  return ({ value, priority }) =>
    Math.max(priority, (highest.get(`${value.path}/*`) ?? -Infinity) + 0.5);
}

const liesBelow = (path: unknown, base: unknown): boolean => {
  const [own, theirs] = [String(path).split('/'), String(base).split('/')];
  const fits = (segment: string, at: number): boolean =>
    segment === own[at] || /^[:{]/.test(segment);
  return own.length >= theirs.length && own.length <= theirs.length + 1 && theirs.every(fits);
};

/**
 * The routes in the file's order, with priorities that make the same one win as in mockd: a
 * resource, then by `priority`, then by score.
 */
export function ranked(routes: Route[], resources: Located<JsonMap>[]): Route[] {
  const tierOf = tiersOf(routes);
  const best = routes
    .map((route, at) => ({ ...route, at }))
    .sort((a, b) => tierOf(b) - tierOf(a) || b.priority - a.priority || b.points - a.points);
  const placed = inTheirOrder(best);
  const isContested = placed.some(({ value }) =>
    resources.some((one) => liesBelow(value.path, one.value.path)),
  );
  const lowered = placed.map((route) => {
    const priority = Number(route.value.priority ?? 0) - 1;
    return isContested ? { ...route, value: { ...route.value, priority } } : route;
  });
  return lowered.sort((a, b) => a.at - b.at);
}
