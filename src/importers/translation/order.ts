import type { JsonMap } from '../../config/json.js';
import type { Located } from '../../config/place.js';

/** Literal segments in lower case, and `null` for any other. Nothing if it could be any path. */
function outlineOf({ path }: JsonMap): (string | null)[] | undefined {
  if (typeof path !== 'string' || /\*|\{[^}]*:(?!(?:int|number|uuid|date|boolean)\})/.test(path))
    return undefined;
  const segments = path.replace(/\?.*/s, '').split('/').filter(Boolean);
  return segments.map((one) => (/^:|[{%]/.test(one) ? null : one.toLowerCase()));
}

interface Ranked {
  outline: ReturnType<typeof outlineOf>;
  methods: string[];
  priority: number;
}

function mayOverlap(a: Ranked, b: Ranked): boolean {
  const isApart = a.methods.length > 0 && b.methods.length > 0;
  if (isApart && !a.methods.some((method) => b.methods.includes(method))) return false;
  const [first, second] = [a.outline, b.outline];
  if (!first || !second) return true;
  const fits = (one: string | null, at: number): boolean => !one || (second[at] ?? one) === one;
  return first.length === second.length && first.every(fits);
}

/**
 * For a format in which the first route that matches wins. A mock gets a lower `priority` only where
 * an earlier one could take the same request, and none gets above 0, so the user's own mocks still
 * compete as usual. A resource may be among them.
 */
export function inTheirOrder<Route extends Located<JsonMap>>(
  routes: Route[],
  isResource: (route: Route) => boolean = () => false,
): Route[] {
  const earlier: Ranked[] = [];
  return routes.map((route) => {
    const { value } = route;
    const methods = [value.method ?? []]
      .flat()
      .map((one) => String(one).toUpperCase().replace('HEAD', 'GET'));
    const own = { outline: isResource(route) ? undefined : outlineOf(value), methods, priority: 0 };
    for (const other of earlier) {
      if (other.priority <= own.priority && mayOverlap(other, own))
        own.priority = other.priority - 1;
    }
    earlier.push(own);
    if (own.priority === 0) return route;
    const { id, description, ...rest } = value;
    const first = {
      ...(id !== undefined && { id }),
      ...(description !== undefined && { description }),
    };
    return { ...route, value: { ...first, priority: own.priority, ...rest } };
  });
}
