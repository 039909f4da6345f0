import createRouter from 'find-my-way';
import type { PathShape } from './path-pattern.js';

type Router = ReturnType<typeof createRouter>;

const NONE: never[] = [];
const unused = (): void => {};

// The router has a syntax and a decoding of its own. It sees none of the characters that would
// set them off, so that it only ever compares text.
const UNSAFE = /[^\w/.-]/;
const disarm = (text: string): string =>
  UNSAFE.test(text)
    ? text.replace(/[^\w/.-]/g, (char) => `~${char.charCodeAt(0).toString(16)}~`)
    : text;

/** Every key ends in a slash, so the root and "anything below" need no case of their own. */
function routeOf({ segments, open, ignoresCase }: PathShape): string {
  const spelt = (literal: string): string => disarm(ignoresCase ? literal.toLowerCase() : literal);
  const parts = segments.map((literal, at) => (literal === null ? `:p${at}` : spelt(literal)));
  return `/${parts.map((part) => `${part}/`).join('')}${open ? '*' : ''}`;
}

function countSegments(path: string): number {
  let count = 0;
  for (let at = path.indexOf('/'); at >= 0; at = path.indexOf('/', at + 1)) count++;
  return count;
}

type Index<Item> = (canonicalPath: string) => readonly Item[];

/**
 * find-my-way returns only its best route, and a mock whose filter fails must hand on to the
 * runners-up. So shapes are dealt into layers by which of their segments are literal. Within a
 * layer no two shapes fit the same path, and the number of layers depends on how long paths are,
 * not on how many there are.
 */
function layeredIndex<Item>(
  items: Item[],
  shapeOf: (item: Item) => PathShape,
  inOrder: (a: Item, b: Item) => number,
): Index<Item> {
  const layers = new Map<string, { router: Router; length: number; open: boolean }>();
  const buckets = new Map<string, Item[]>();
  for (const item of items) {
    const shape = shapeOf(item);
    const route = routeOf(shape);
    if (buckets.get(route)?.push(item)) continue;

    const { segments, open } = shape;
    const key = `${segments.map((literal) => (literal === null ? 'p' : 'l')).join('')} ${open}`;
    const layer = layers.get(key) ?? {
      router: createRouter({ maxParamLength: Infinity, querystringParser: unused }),
      length: segments.length,
      open,
    };
    const bucket = [item];
    layer.router.on('GET', route, unused, bucket);
    layers.set(key, layer);
    buckets.set(route, bucket);
  }

  const all = [...layers.values()];
  const longest = all.reduce((most, layer) => Math.max(most, layer.length), 0) + 1;
  const routersByLength = Array.from({ length: longest + 1 }, (_, count) =>
    all
      .filter(({ length, open }) => (open ? length <= count : length === count))
      .map(({ router }) => router),
  );

  return (path) => {
    const key = `${disarm(path)}/`;
    let found: Item[] = NONE;
    for (const router of routersByLength[Math.min(countSegments(path), longest)] ?? NONE) {
      const bucket: Item[] | undefined = router.find('GET', key)?.store;
      if (bucket) found = found === NONE ? bucket : found.concat(bucket).sort(inOrder);
    }
    return found;
  };
}

/** Finds every item whose shape fits a path, in the order in which the items were given. */
export function indexByPath<Item>(items: Item[], shapeOf: (item: Item) => PathShape): Index<Item> {
  const order = new Map(items.map((item, at) => [item, at]));
  const inOrder = (a: Item, b: Item): number => (order.get(a) ?? 0) - (order.get(b) ?? 0);
  const inAnyCase = items.filter((item) => shapeOf(item).ignoresCase);
  const asWritten = layeredIndex(
    items.filter((item) => !shapeOf(item).ignoresCase),
    shapeOf,
    inOrder,
  );
  if (inAnyCase.length === 0) return asWritten;
  const folded = layeredIndex(inAnyCase, shapeOf, inOrder);
  return (path) => [...asWritten(path), ...folded(path.toLowerCase())].sort(inOrder);
}
