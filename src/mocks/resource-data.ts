import { asText, isMap, type JsonMap } from '../config/json.js';
import type { Located } from '../config/place.js';
import { readNamedData } from '../config/read-file.js';
import type { ResourceConfig } from '../config/schema/resource.js';
import { seededRandom } from '../fake/random.js';
import { Collection, isId } from '../responses/resource/collection.js';
import { stampsAt } from '../responses/resource/timestamps.js';
import { Entry, keyOf } from '../state/entry.js';
import { renderedAtLoad } from './initial-data.js';
import type { MockSetting } from './mock.js';

async function readItems(
  config: Located<ResourceConfig>,
  name: string,
  setting: MockSetting,
): Promise<Located<JsonMap[]>> {
  const { data = [] } = config.value;
  let place = config.place.at('data');
  let value: unknown = [];
  if (typeof data === 'string' && !/^\[|\{\{/.test(data)) {
    // A file is data as it stands, since it may well be a dump of real texts.
    ({ value = [], place } = readNamedData(place.resolve(data), place, setting.watched) ?? {
      value,
      place,
    });
  } else value = (await renderedAtLoad({ value: data, place }, name, setting)) ?? [];
  if (Array.isArray(value) && value.every(isMap)) return { value, place };
  place.error('the data of a resource must be a list of maps, such as [{"id": 1, "name": "Ada"}].');
  return { value: [], place };
}

function checkIds({ value: items, place }: Located<JsonMap[]>, collection: Collection): void {
  const { idField } = collection.setting;
  const seen = new Set<string>();
  for (const [at, item] of items.entries()) {
    const id = collection.idOf(item);
    if (id === undefined) continue;
    if (!isId(id)) place.at(at, idField).error(`"${idField}" must be a text or a number.`);
    else if (seen.has(asText(id)))
      place.at(at, idField).error(`two items have the ${idField} ${asText(id)}. Change one.`);
    seen.add(asText(id));
  }
}

/** Makes a resource's collection, and gives the state its initial items. */
export async function openCollection(
  config: Located<ResourceConfig>,
  path: string,
  setting: MockSetting,
): Promise<{ collection: Collection; items: JsonMap[] }> {
  const {
    name = path,
    'id-field': idField = 'id',
    'id-type': stated,
    'id-prefix': idPrefix = '',
    timestamps,
  } = config.value;
  const written = await readItems(config, name, setting);
  const { initial } = setting.stateRules;
  const key = keyOf('', 'collection', name);
  const shared = (initial.get(key)?.value as { items: JsonMap[] } | undefined)?.items;

  const ids = (shared ?? written.value).flatMap((item) => item[idField] ?? []);
  const idType = stated ?? (ids.every((id) => /^\d+$/.test(asText(id))) ? 'number' : 'uuid');
  const collection = new Collection({ name, idField, idType, idPrefix });
  checkIds(written, collection);
  // The start of the process, so that neither a reload nor a second resource sees other times.
  const times = stampsAt(timestamps, performance.timeOrigin, true);
  const stamped = written.value.map((item) => ({ ...item, ...times, ...item }));
  const items = collection.withIds({ items: stamped }, seededRandom(setting.seed ?? 0, name));
  if (items.length === 0) return { collection, items: shared ?? [] };

  const entry = Entry.of({ items });
  if (shared && entry.json !== initial.get(key)?.json) {
    const remedy = 'Give one of them a "name" of its own, or leave "data" out to share the items.';
    config.place
      .at('data')
      .error(`another resource is also called ${name}, and has other data. ${remedy}`, 'key');
  }
  initial.set(key, entry);
  return { collection, items };
}
