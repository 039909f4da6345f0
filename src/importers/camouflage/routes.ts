import type { JsonMap } from '../../config/json.js';

/** The requests that one file answers. */
export interface Route {
  /** Nothing for every method. */
  method: string | undefined;
  /** The names of the folders on the way to it. */
  folders: string[];
}

const WILDCARD = '__';
const PARAMETER = /^\{([\w-]+)\}$|^\[([\w-]+)\]$/;

const isOpen = (name: string): boolean => name === WILDCARD || PARAMETER.test(name);

/** `__/GET.mock` at the top is the default for every request. */
const isLastResort = ({ method, folders }: Route): boolean =>
  method === 'GET' && folders.join('/') === WILDCARD;

export function pathOf(folders: string[]): string {
  const taken = new Set<string>();
  const segments = folders.map((name, at) => {
    if (!isOpen(name))
      return name.replace(/^:|[{}*?#]|%(?![\da-f]{2})/gi, (char) => `%${hexOf(char)}`);
    const wanted = name === WILDCARD ? 'any' : name.slice(1, -1);
    const free = taken.has(wanted) ? `${wanted}${at + 1}` : wanted;
    taken.add(free);
    return `{${free}}`;
  });
  return `/${segments.join('/')}`;
}

const hexOf = (char: string): string => char.charCodeAt(0).toString(16).toUpperCase();

function keysOf(route: Route): JsonMap {
  if (isLastResort(route)) return { path: '/*' };
  const { method, folders } = route;
  return { ...(method && { method }), path: pathOf(folders) };
}

/** Camouflage's order: from the left, a name before a parameter. The default comes last. */
function byPreference(a: Route, b: Route): number {
  const shapeOf = (route: Route): string =>
    isLastResort(route) ? '2' : route.folders.map((name) => (isOpen(name) ? '1' : '0')).join('');
  const [first, second] = [shapeOf(a), shapeOf(b)];
  return first === second ? 0 : first < second ? -1 : 1;
}

function overlap(a: Route, b: Route): boolean {
  if (isLastResort(a) || isLastResort(b)) return true;
  const fits = (name: string, at: number): boolean =>
    name === b.folders[at] || isOpen(name) || isOpen(b.folders[at] ?? '');
  return a.method === b.method && a.folders.length === b.folders.length && a.folders.every(fits);
}

/** Among paths with parameters, our matching prefers the one with more literal segments. */
const rankOf = (route: Route): number =>
  isLastResort(route) ? -1 : route.folders.filter((name) => !isOpen(name)).length;

/** The matching keys of each route, with a `priority` only where we would choose otherwise. */
export function matchingOf<One extends Route>(routes: One[]): [One, JsonMap][] {
  const earlier: { route: Route; priority: number; rank: number }[] = [];
  return routes.toSorted(byPreference).map((route) => {
    const own = { route, priority: 0, rank: rankOf(route) };
    // A path without parameters comes first in either order.
    if (!route.folders.some(isOpen)) return [route, keysOf(route)];
    for (const other of earlier) {
      const allowed = other.priority - (own.rank > other.rank ? 1 : 0);
      if (allowed < own.priority && overlap(other.route, route)) own.priority = allowed;
    }
    earlier.push(own);
    return [route, { ...(own.priority < 0 && { priority: own.priority }), ...keysOf(route) }];
  });
}
