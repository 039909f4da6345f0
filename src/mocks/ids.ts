import { stringifyJson } from '../config/json.js';
import type { LoadedMock } from '../config/mock-sources.js';
import type { Located } from '../config/place.js';
import type { MockConfig } from '../config/schema/mock.js';
import { MATCHING_KEYS } from '../config/stand-in.js';

/** `get-users-id` for `GET /users/{id:int}`. */
export function derivedId({
  method = [],
  topic,
  path = topic?.replace(/#$/, '*'),
  'path-regex': regex,
}: MockConfig): string {
  const written = path?.replace(/\{([\w-]+)[^/]*\}/g, '$1').replace(/\*+$/, 'all') ?? regex?.source;
  const words = written
    ?.normalize('NFKD')
    .replace(/\p{M}|\\[a-z]/giu, '')
    .match(/[a-z\d]+/gi);
  return [...method, ...(words ?? ['root'])].join('-').toLowerCase().slice(0, 80);
}

/** Gives each item a name: its own, or else a derived one that is numbered where it repeats. */
export function uniqueNames<Value>(
  items: Located<Value>[],
  key: keyof Value & string,
  derive: (value: Value) => string,
): string[] {
  const owners = new Map<unknown, Located<Value>>();
  for (const item of items) {
    const name = item.value[key];
    const owner = owners.get(name);
    if (name !== undefined && owner) {
      item.place.at(key).error(`the ${key} "${name}" is also used at ${owner.place}. Change one.`);
    } else owners.set(name, item);
  }

  const counts = new Map<string, number>();
  return items.map((item) => {
    if (item.value[key] !== undefined) return String(item.value[key]);
    const base = derive(item.value);
    let count = counts.get(base) ?? 1;
    const numbered = (): string => (count === 1 ? base : `${base}-${count}`);
    while (owners.has(numbered())) count++;
    counts.set(base, count);
    owners.set(numbered(), item);
    return numbered();
  });
}

const matchingOf = ({ written }: LoadedMock): string =>
  stringifyJson(MATCHING_KEYS.map((key) => written[key]));

/** A derived id stays with its mock through a reload, though another is put in front of it. */
export function mockIds(
  mocks: LoadedMock[],
  earlier: Iterable<{ id: string; source: LoadedMock }> = [],
): string[] {
  const stated = new Set(mocks.map(({ value, isImported }) => !isImported && value.id));
  const ownIds = mocks.map(({ value: { id }, isImported }) => {
    if (id === undefined || !isImported) return id;
    return stated.has(id) ? undefined : stated.add(id) && id;
  });
  const known = new Map<string, string[]>();
  for (const { id, source } of earlier) {
    if (source.value.id === id || stated.has(id)) continue;
    known.set(matchingOf(source), [...(known.get(matchingOf(source)) ?? []), id]);
  }
  const named = mocks.map((mock, at) => {
    const id = ownIds[at] ?? (known.size > 0 ? known.get(matchingOf(mock))?.shift() : undefined);
    return { place: mock.place, value: { id, config: mock.value } };
  });
  return uniqueNames(named, 'id', ({ config }) => config.id ?? derivedId(config));
}
