import { readFileSync } from 'node:fs';
import { decodeText } from '../../config/decode-text.js';
import { parseDuration } from '../../config/duration.js';
import type { Foreign, Imported } from '../../config/format.js';
import { isMap, isNumeric, isStructure, type JsonMap } from '../../config/json.js';
import type { Losses } from '../translation/losses.js';
import {
  child,
  entriesOf,
  isGiven,
  itemsOf,
  oneOrMoreOf,
  type Part,
  textOf,
} from '../translation/part.js';

/** What every step of the translation needs. */
export interface Reading extends Pick<Foreign, 'locate' | 'watched'> {
  losses: Losses;
}

/** A mapping on a port of its own. */
export type Service = NonNullable<Imported['others']>[number];

function noteShape(part: Part, isRight: boolean, shape: string): void {
  if (isGiven(part) && !isRight)
    part.place.warn(`"${String(part.place.path.at(-1))}" is no ${shape}, so it is ignored.`);
}

/** Like the readers of lists and maps below, it warns of a value of another shape. */
export function singleText(part: Part): string | undefined {
  noteShape(part, !isStructure(part.value), 'single value');
  return textOf(part);
}

export const textAt = (part: Part, key: string): string | undefined =>
  singleText(child(part, key)) || undefined;

export function listAt(part: Part, key: string): Part[] {
  const list = child(part, key);
  noteShape(list, Array.isArray(list.value), 'list');
  return itemsOf(list);
}

export function entriesAt(part: Part, key: string): [string, Part][] {
  const map = child(part, key);
  noteShape(map, isMap(map.value), 'map');
  return entriesOf(map);
}

export const wordAt = (part: Part, key: string): string | undefined =>
  textAt(part, key)?.trim().toLowerCase();

export const isOn = (part: Part, key: string): boolean => wordAt(part, key) === 'true';

export const isOff = (part: Part, key: string): boolean => wordAt(part, key) === 'false';

export const textsAt = (part: Part, key: string): string[] =>
  oneOrMoreOf(child(part, key)).flatMap((one) => singleText(one) || []);

/** What is no number stays as it is, so that the config's own check names it. */
export function numberAt(part: Part, key: string): unknown {
  const { value } = child(part, key);
  const isSpelt =
    typeof value === 'string' && value.trim() !== '' && Number.isFinite(Number(value));
  return isSpelt ? Number(value) : (value ?? undefined);
}

/** In mockd, 0 means that a count or a size is not set. */
export const amountAt = (part: Part, key: string): unknown => numberAt(part, key) || undefined;

/** A number that the translation itself works with, or else 0. */
export function figureAt(part: Part, key: string): number {
  const value = numberAt(part, key);
  noteShape(child(part, key), isNumeric(value), 'number');
  return isNumeric(value) ? Number(value) : 0;
}

/** Milliseconds, or a text such as `1.5s`. Nothing for no time at all. */
export function durationAt(part: Part, key: string): string | undefined {
  const text = textAt(part, key);
  if (text === undefined || parseDuration(text) === 0) return undefined;
  return /^[\d.]+$/.test(text) ? `${text}ms` : text;
}

export const pathsAt = (part: Part, key: string, { locate }: Reading): string[] =>
  textsAt(part, key).map((name) => locate(name, part.place.at(key)));

/** Nothing for a file that is missing, which the config's own check reports, or is no text. */
export function textIn(file: string): string | undefined {
  try {
    const { text, guessed } = decodeText(readFileSync(file));
    return guessed || text.includes('\0') ? undefined : text;
  } catch {
    return undefined;
  }
}

/** Without the keys that have no value. */
export const compact = (map: JsonMap): JsonMap =>
  Object.fromEntries(Object.entries(map).filter(([, value]) => value !== undefined));

/** A map without the keys that have no value, or nothing if none is left. */
export function mapOrNothing(map: JsonMap): JsonMap | undefined {
  const kept = compact(map);
  return Object.keys(kept).length > 0 ? kept : undefined;
}

export const listOrNothing = <Item>(items: Item[]): Item[] | undefined =>
  items.length > 0 ? items : undefined;

/** A map of the user's own names, with each value translated. */
export const mapAt = (
  part: Part,
  key: string,
  translate: (one: Part, name: string) => unknown,
): JsonMap | undefined =>
  mapOrNothing(
    Object.fromEntries(entriesAt(part, key).map(([name, one]) => [name, translate(one, name)])),
  );
