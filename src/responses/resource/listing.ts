import { compare, looselyEqual, toNumber } from '../../config/equality.js';
import { asText, isStructure, type JsonMap } from '../../config/json.js';
import type { ResourceConfig } from '../../config/schema/resource.js';
import { dotPath, entryOf } from '../../http/field-path.js';

export interface Page {
  items: JsonMap[];
  /** Of all that pass the filters. */
  total: number;
  count: number;
  offset: number;
  page: number;
  limit: number | null;
  hasMore: boolean;
}

/** A mistake in a list's query, as a sentence. */
export class QueryError extends Error {}

type Test = (value: unknown, wanted: string) => boolean;

const lower = (value: unknown): string => asText(value).toLowerCase();

const TESTS = new Map<string, Test>([
  ['eq', looselyEqual],
  ['gt', (value, wanted) => compare(value, wanted) > 0],
  ['gte', (value, wanted) => compare(value, wanted) >= 0],
  ['lt', (value, wanted) => compare(value, wanted) < 0],
  ['lte', (value, wanted) => compare(value, wanted) <= 0],
  ['like', (value, wanted) => lower(value).includes(lower(wanted))],
  ['start', (value, wanted) => lower(value).startsWith(lower(wanted))],
  ['end', (value, wanted) => lower(value).endsWith(lower(wanted))],
]);

/** Names that steer the list, or that clients send for other reasons, such as `_=123`. */
const NO_FILTER = /^(?:_.*|sort|order|page|limit|per_page|offset|q|search|expand|fields|include)$/;

const holdsText = (value: unknown, text: string): boolean =>
  isStructure(value)
    ? Object.values(value).some((one) => holdsText(one, text))
    : lower(value ?? '').includes(text);

function filterOf(
  name: string,
  wanted: string[],
  items: readonly JsonMap[],
): ((item: JsonMap) => boolean) | undefined {
  // A field's own name comes first, so that `date_end=…` and `_id=…` can mean what they say.
  const isField = items.some((item) => Object.hasOwn(item, name));
  if (NO_FILTER.test(name) && !(isField && name.startsWith('_'))) return undefined;
  const [, field = name, operator = 'eq'] =
    (!isField && /^(.+)_(eq|ne|[gl]te?|like|start|end)$/.exec(name)) || [];
  const [select, test] = [dotPath(field), TESTS.get(operator) ?? looselyEqual];
  const passes = (item: JsonMap): boolean =>
    select(item)
      .flat()
      .some((value) => wanted.some((one) => test(value, one)));
  return operator === 'ne' ? (item) => !passes(item) : passes;
}

function sorted(items: JsonMap[], sort: string, order: string): JsonMap[] {
  const orders = order.toLowerCase().split(',');
  if (orders.some((one) => !/^(?:asc|desc|)$/.test(one)))
    throw new QueryError('"order" must be asc or desc.');
  const keys = sort
    .split(',')
    .filter(Boolean)
    .map((key, at) => ({
      select: dotPath(key.trim().replace(/^-/, '')),
      sign: key.startsWith('-') || (orders[at] ?? orders[0]) === 'desc' ? -1 : 1,
    }));
  const textOrder = new Intl.Collator('en', { numeric: true }).compare;
  return items.toSorted((a, b) => {
    for (const { select, sign } of keys) {
      const [[left = null], [right = null]] = [select(a), select(b)];
      // What is missing comes last, either way.
      if ((left === null) !== (right === null)) return left === null ? 1 : -1;
      const asNumbers = compare(toNumber(left), toNumber(right));
      const difference = Number.isNaN(asNumbers)
        ? textOrder(asText(left), asText(right))
        : asNumbers;
      if (difference !== 0) return difference * sign;
    }
    return 0;
  });
}

/** The part of a list that a cursor asks for, and whether more lies that way. */
function besideCursor(
  found: JsonMap[],
  query: URLSearchParams,
  { cursors = {}, 'id-field': idField = 'id' }: ResourceConfig,
  limit: number,
): { start: number; end: number; hasMore: boolean } | undefined {
  const name = [cursors.after, cursors.before].find((one) => one && query.get(one));
  if (!name) return undefined;
  const at = found.findIndex((item) => asText(entryOf(item, idField)) === query.get(name));
  if (at < 0) throw new QueryError(`"${name}" must be the ${idField} of an item in the list.`);
  if (name !== cursors.after)
    return { start: Math.max(0, at - limit), end: at, hasMore: at > limit };
  const end = at + 1 + limit;
  return { start: at + 1, end, hasMore: end < found.length };
}

/** Filters, sorts and pages items as a query asks. */
export function pageOf(
  all: readonly JsonMap[],
  query: URLSearchParams,
  config: ResourceConfig,
): Page {
  const { 'page-size': pageSize, 'ignore-queries': ignored = [], cursors = {} } = config;
  const option = (name: string): string | undefined =>
    query.get(name) || query.get(`_${name}`) || undefined;
  const whole = (name: string, least: number): number | undefined => {
    const text = option(name);
    if (text === undefined) return undefined;
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new QueryError(`"${name}" must be a whole number, ${least} or more.`);
  };
  const filters = [...new Set(query.keys())].flatMap((name) => {
    if ([...ignored, cursors.after, cursors.before].includes(name.replace(/\[\]$/, ''))) return [];
    // An empty input of a search form filters nothing.
    const wanted = query.getAll(name).filter(Boolean);
    return (wanted.length > 0 && filterOf(name.replace(/\[\]$/, ''), wanted, all)) || [];
  });
  const text = (option('q') ?? option('search'))?.toLowerCase();
  let found = all.filter(
    (item) => filters.every((passes) => passes(item)) && (!text || holdsText(item, text)),
  );
  const sort = option('sort');
  const order = option('order') ?? config.order ?? '';
  if (config.order && order.toLowerCase() === 'desc') found.reverse();
  if (sort) found = sorted(found, sort, order);

  const asked = whole('page', 1);
  const limit = whole('limit', 0) ?? whole('per_page', 0) ?? pageSize ?? (asked ? 10 : null);
  const cursor = besideCursor(found, query, config, limit ?? Infinity);
  const offset = cursor?.start ?? whole('offset', 0) ?? ((asked ?? 1) - 1) * (limit ?? 0);
  const items = found.slice(offset, cursor?.end ?? offset + (limit ?? Infinity));
  const [total, page] = [found.length, limit ? Math.floor(offset / limit) + 1 : 1];
  return {
    items,
    total,
    count: items.length,
    offset,
    page,
    limit,
    hasMore: cursor?.hasMore ?? offset + items.length < total,
  };
}
