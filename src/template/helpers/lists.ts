import { compare, looselyEqual } from '../../config/equality.js';
import { isMap } from '../../config/json.js';
import { dotPath, entryOf } from '../../http/field-path.js';
import { printed } from '../languages/language.js';
import { type Helper, helper, listFrom, numberFrom, type Run } from './helper.js';
import { strictlyEqual } from './logic.js';

/** A map asks for all of its fields, a list for all of its conditions, anything else for itself. */
function meets(item: unknown, condition: unknown): boolean {
  if (Array.isArray(condition)) return condition.every((one) => meets(item, one));
  if (!isMap(condition)) return strictlyEqual(item, condition);
  return Object.entries(condition).every(([key, wanted]) => meets(entryOf(item, key), wanted));
}

const meetsAny = (conditions: unknown[]) => (item: unknown) =>
  conditions.some((one) => meets(item, one));

function sorted(items: unknown, keyOf: (item: unknown) => unknown, order: unknown): unknown[] {
  const direction = printed(order).toLowerCase() === 'desc' ? -1 : 1;
  return listFrom(items).toSorted((a, b) => (compare(keyOf(a), keyOf(b)) || 0) * direction);
}

function lengthOf(value: unknown): number {
  if (Array.isArray(value)) return value.length;
  return isMap(value) ? Object.keys(value).length : printed(value ?? '').length;
}

const MAX_RANGE = 1000;

const range: Run = (args) => {
  const [from = 0, to = 0, step = 1] = args.map(numberFrom);
  const length = step === 0 ? 0 : Math.min(MAX_RANGE, Math.ceil((to - from) / step));
  return Array.from({ length }, (_, at) => from + at * step);
};

export const lists: Helper[] = [
  helper('array items?…', 'A list.', "{{array 1 'two'}}", (items) => items),
  helper(
    'len value',
    'The length of a list, a map or a text.',
    "{{len (body 'items')}}",
    ([value]) => lengthOf(value),
  ),
  {
    ...helper(
      'includes whole part',
      'Whether a list has an entry, or a text a part.',
      "{{includes (queryParam 'tag') 'new'}}",
      ([whole, part]) =>
        Array.isArray(whole)
          ? whole.some((one) => looselyEqual(one, part))
          : part !== undefined && printed(whole).includes(printed(part)),
    ),
    also: ['contains'],
  },
  helper(
    'concat values…',
    'One list, if the first is a list. Otherwise one text.',
    "{{concat 'order-' (pathParam 'id')}}",
    (values, rendering) => {
      rendering.allow(values.reduce((sum: number, one) => sum + lengthOf(one), 0));
      return Array.isArray(values[0]) ? values.flat() : values.map(printed).join('');
    },
  ),
  helper(
    'join list separator?',
    'One text, parted by ", " unless told.',
    "{{join (array 1 2) '+'}}",
    ([items, separator = ', '], rendering) => {
      const texts = listFrom(items).map(printed);
      rendering.allow(texts.length * printed(separator).length);
      return texts.join(printed(separator));
    },
  ),
  helper(
    'slice list from to?',
    'The entries from one index up to another.',
    '{{slice (array 1 2 3) 1}}',
    ([items, ...ends]) => listFrom(items).slice(...ends.map(numberFrom)),
  ),
  helper('reverse list', 'Last entry first.', '{{reverse (array 1 2)}}', ([items]) =>
    listFrom(items).toReversed(),
  ),
  helper(
    'sort list order?',
    "Sorted, downwards with `'desc'`.",
    "{{sort (array 9 10 1) 'desc'}}",
    ([items, order]) => sorted(items, (item) => item, order),
  ),
  helper(
    'sortBy list field order?',
    'Sorted by a field.',
    "{{sortBy (body 'items') 'price'}}",
    ([items, field, order]) => {
      const select = dotPath(printed(field));
      return sorted(items, (item) => select(item)[0], order);
    },
  ),
  helper(
    'filter list conditions…',
    'The entries that meet any condition: a value, an `object` of fields, or an `array` of conditions that must all hold.',
    "{{filter (body 'items') (object name='tea')}}",
    ([items, ...conditions]) => listFrom(items).filter(meetsAny(conditions)),
  ),
  helper(
    'find list conditions…',
    'The first entry that `filter` would give.',
    "{{find (body 'items') (object price=3)}}",
    ([items, ...conditions]) => listFrom(items).find(meetsAny(conditions)),
  ),
  helper(
    'firstValue value',
    'The first entry of a list. Any other value is itself.',
    "{{firstValue (queryParam 'tag')}} {{firstValue (queryParam 'page')}}",
    ([value]) => (Array.isArray(value) ? value[0] : value),
  ),
  helper(
    'at value index',
    'An entry of a list, or a character of a text. A negative index counts from the end.',
    "{{at (queryParam 'tag') -1}} {{at 'Ada' 0}}",
    ([value, index]) =>
      (Array.isArray(value) ? value : [...printed(value ?? '')]).at(numberFrom(index)),
  ),
  helper(
    'entries value',
    'A map as a list of pairs. A list is itself.',
    '{{entries (object a=1)}}',
    ([value]) => (isMap(value) ? Object.entries(value) : listFrom(value)),
  ),
  helper(
    'numbers from to step?',
    'The numbers from one up to, but without, another; 1,000 at most.',
    '{{numbers 0 6 2}}',
    range,
  ),
];
