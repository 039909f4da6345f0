import { asText, type JsonMap, plainInteger } from '../../config/json.js';
import { entryOf } from '../../http/field-path.js';
import type { Call } from '../../state/call.js';
import { type IdType, randomId } from './ids.js';

/** A collection as the state keeps it. */
export interface Stored {
  items: JsonMap[];
  /** The highest number that a removed item had, so that none comes twice. */
  lastId?: number | bigint;
}

export interface CollectionSetting {
  name: string;
  idField: string;
  idType: IdType;
  idPrefix: string;
}

export const isId = (value: unknown): boolean =>
  (typeof value === 'string' && value !== '') ||
  typeof value === 'number' ||
  typeof value === 'bigint';

/** The whole number that an id spells after the prefix, or else 0. */
function numberIn(id: unknown, prefix: string): number | bigint {
  if (Number.isSafeInteger(id)) return id as number;
  const text = asText(id);
  const digits = text.startsWith(prefix) ? text.slice(prefix.length) : text;
  return /^\d{1,30}$/.test(digits) ? BigInt(digits) : 0;
}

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
    const added = this.#identifier(stored, call.random)(item);
    this.#store(call, { ...stored, items: [...stored.items, added] });
    return added;
  }

  replace(call: Call, old: JsonMap, item: JsonMap): void {
    const stored = this.#stored(call);
    this.#store(call, { ...stored, items: stored.items.map((one) => (one === old ? item : one)) });
  }

  remove(call: Call, item: JsonMap): void {
    const { items, lastId = 0 } = this.#stored(call);
    this.#store(call, {
      items: items.filter((one) => one !== item),
      lastId: plainInteger(this.#highest({ items: [item], lastId })),
    });
  }

  /** The items, with an id for each that lacks one. */
  withIds(stored: Stored, random: () => number): JsonMap[] {
    return stored.items.map(this.#identifier(stored, random));
  }

  /** Gives ids to items beside those stored. A number is text if the others' are. */
  #identifier(stored: Stored, random: () => number): (item: JsonMap) => JsonMap {
    const { idField, idType, idPrefix } = this.setting;
    const sample = this.idOf(stored.items.find((item) => isId(this.idOf(item))) ?? {});
    const isText = idType === 'digits' || idPrefix !== '' || typeof sample === 'string';
    let last: bigint | undefined;
    const next = (): unknown => {
      if (idType !== 'number' && idType !== 'digits') return idPrefix + randomId(idType, random);
      last = (last ?? this.#highest(stored)) + 1n;
      return isText ? idPrefix + last : plainInteger(last);
    };
    return (item) => {
      if (isId(this.idOf(item))) return item;
      const { [idField]: _, ...fields } = item;
      return { [idField]: next(), ...fields };
    };
  }

  /** The items are read each time, since the state's file may have been edited. */
  #highest({ items, lastId = 0 }: Stored): bigint {
    const { idPrefix } = this.setting;
    let highest = lastId;
    for (const item of items) {
      const number = numberIn(this.idOf(item), idPrefix);
      if (number > highest) highest = number;
    }
    return BigInt(numberIn(highest, ''));
  }

  #stored({ state }: Call): Stored {
    return (state.get('collection', this.setting.name) as Stored | undefined) ?? { items: [] };
  }

  #store({ state }: Call, stored: Stored): void {
    state.set('collection', this.setting.name, stored);
  }
}
