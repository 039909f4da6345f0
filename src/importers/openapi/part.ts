import { isMap, isStructure, type JsonMap } from '../../config/json.js';
import type { Located, Place } from '../../config/place.js';

/** A value in one of the description's files. */
export interface Part<Value = unknown> extends Located<Value> {
  /** The URL of its file, from which a `$ref` in it counts. */
  base: string;
}

export function child({ value, place, base }: Part, key: string | number): Part {
  const holds = isStructure(value) && Object.hasOwn(value, key);
  return { value: holds ? (value as JsonMap)[key] : undefined, place: place.at(key), base };
}

export const fieldsOf = ({ value }: Part): JsonMap => (isMap(value) ? value : {});

export const entriesOf = (part: Part): [string, Part][] =>
  Object.keys(fieldsOf(part)).map((key) => [key, child(part, key)]);

export const itemsOf = (part: Part): Part[] =>
  Array.isArray(part.value) ? part.value.map((_, at) => child(part, at)) : [];

/** What keeps one operation, or one of its responses, from being a mock. The others go on. */
export class Untranslatable extends Error {
  constructor(
    readonly place: Place,
    message: string,
  ) {
    super(message);
  }
}
