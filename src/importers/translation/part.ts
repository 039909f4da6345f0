import { isMap, isStructure, type JsonMap } from '../../config/json.js';
import type { Located, Place } from '../../config/place.js';

/** A value in a foreign file. Reading one never throws, whatever its shape turns out to be. */
export type Part = Located<unknown>;

/** A part with whatever else its holder carries. */
type Inner<Holder> = Omit<Holder, 'value'> & Part;

export function child<Holder extends Part>(part: Holder, key: string | number): Inner<Holder> {
  const { value, place } = part;
  const holds = isStructure(value) && Object.hasOwn(value, key);
  return { ...part, value: holds ? (value as JsonMap)[key] : undefined, place: place.at(key) };
}

export const fieldsOf = ({ value }: Part): JsonMap => (isMap(value) ? value : {});

export const entriesOf = <Holder extends Part>(part: Holder): [string, Inner<Holder>][] =>
  Object.keys(fieldsOf(part)).map((key) => [key, child(part, key)]);

export const itemsOf = <Holder extends Part>(part: Holder): Inner<Holder>[] =>
  Array.isArray(part.value) ? part.value.map((_, at) => child(part, at)) : [];

export const isGiven = ({ value }: Part): boolean => value !== undefined && value !== null;

/** The first of a key's spellings that is there. */
export const either = <Holder extends Part>(
  part: Holder,
  key: string,
  ...others: string[]
): Inner<Holder> =>
  [key, ...others].map((one) => child(part, one)).find(isGiven) ?? child(part, key);

/** The entries of a list, or one value that stands for a list of one. */
export const oneOrMoreOf = (part: Part): Part[] =>
  Array.isArray(part.value) ? itemsOf(part) : isGiven(part) ? [part] : [];

/** A single value as text. Nothing for a list, a map or a missing value. */
export const textOf = ({ value }: Part): string | undefined =>
  value === undefined || value === null || isStructure(value) ? undefined : String(value);

/** What keeps one route, or one of its responses, from being a mock. The others go on. */
export class Untranslatable extends Error {
  constructor(
    readonly place: Place,
    message: string,
  ) {
    super(message);
  }
}
