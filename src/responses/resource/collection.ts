import { asText, type JsonMap, plainInteger } from '../../config/json.js';
import { entryOf } from '../../http/field-path.js';
import type { Call } from '../../state/call.js';

/** A collection as the state keeps it. */
export interface Stored {
  items: JsonMap[];
  /** The highest number that was ever an id, so that none comes twice. */
  lastId?: number | bigint;
}

export interface CollectionSetting {
  name: string;
  idField: string;
  idType: 'number' | 'uuid';
}

export const isId = (value: unknown): boolean =>
  (typeof value === 'string' && value !== '') ||
  typeof value === 'number' ||
  typeof value === 'bigint';

/** A version 4 UUID that follows the seed. */
const uuidFrom = (random: () => number): string =>
  'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (slot) =>
    Math.floor(slot === 'x' ? random() * 16 : 8 + random() * 4).toString(16),
  );

/** The items of one resource. Ids are compared as text, since a path has nothing else. */
export class Collection {
  constructor(readonly setting: CollectionSetting) {}

  idOf(item: JsonMap): unknown {
    return entryOf(item, this.setting.idField);
  }

  items(call: Call): readonly JsonMap[] {
    return this.#stored(call).items;
  }

  find(call: Call, id: unknown): JsonMap | undefined {
    const wanted = asText(id);
    return this.items(call).find((item) => asText(this.idOf(item)) === wanted);
  }

  /** Gives the item as it is stored, with an id if it had none. */
  add(call: Call, item: JsonMap): JsonMap {
    const stored = this.#stored(call);
    const items = this.withIds({ ...stored, items: [...stored.items, item] }, call.random);
    this.#store(call, items);
    return items.at(-1) as JsonMap;
  }

  replace(call: Call, old: JsonMap, item: JsonMap | undefined): void {
    this.#store(
      call,
      this.items(call).flatMap((one) => (one !== old ? [one] : item ? [item] : [])),
    );
  }

  /** The items, with an id for each that lacks one. A number is text if the others' are. */
  withIds(stored: Stored, random: () => number): JsonMap[] {
    const { idField, idType } = this.setting;
    const isText = typeof stored.items.map((item) => this.idOf(item)).find(isId) === 'string';
    let last = this.#lastId(stored);
    return stored.items.map((item) => {
      if (isId(this.idOf(item))) return item;
      const { [idField]: _, ...fields } = item;
      if (idType === 'uuid') return { [idField]: uuidFrom(random), ...fields };
      last++;
      return { [idField]: isText ? String(last) : plainInteger(last), ...fields };
    });
  }

  #lastId({ items, lastId = 0 }: Stored): bigint {
    const ids = [lastId, ...items.map((item) => this.idOf(item))]
      .map(asText)
      .filter((id) => /^\d{1,30}$/.test(id));
    let highest = 0n;
    for (const id of ids) if (BigInt(id) > highest) highest = BigInt(id);
    return highest;
  }

  #stored({ state }: Call): Stored {
    return (state.get('collection', this.setting.name) as Stored | undefined) ?? { items: [] };
  }

  #store(call: Call, items: JsonMap[]): void {
    const lastId = plainInteger(this.#lastId(this.#stored(call)));
    call.state.set('collection', this.setting.name, { items, lastId } satisfies Stored);
  }
}
