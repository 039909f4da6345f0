import type { Place } from '../config/place.js';

/** The most items in one array, and the most characters that a length option may ask for. */
export const MAX_COUNT = 10_000;
export const MAX_VALUES = 250_000;
export const MAX_CHARACTERS = 10_000_000;
const MAX_DEPTH = 100;

/** How large a generated value can be. `characters` is an estimate. */
export interface Size {
  values: number;
  characters: number;
}

export const NOTHING: Size = { values: 0, characters: 0 };
export const ONE_VALUE: Size = { values: 1, characters: 2 };

export const sum = (sizes: Size[]): Size =>
  sizes.reduce(
    (a, b) => ({ values: a.values + b.values, characters: a.characters + b.characters }),
    NOTHING,
  );

export const times = (size: Size, count: number): Size => ({
  values: size.values * count,
  characters: size.characters * count,
});

export const sizeOfKey = (key: string): Size => ({ values: 0, characters: key.length + 4 });

export const fits = (size: Size): boolean =>
  size.values <= MAX_VALUES && size.characters <= MAX_CHARACTERS;

/** The size of an existing value. Gives up early, so a YAML anchor that holds itself is safe. */
export function measure(root: unknown): Size {
  const size = { ...NOTHING };
  const visit = (value: unknown, depth: number): void => {
    size.values += depth > MAX_DEPTH ? Number.POSITIVE_INFINITY : 1;
    if (typeof value !== 'object' || value === null) {
      size.characters += String(value).length + 3;
      return;
    }
    for (const [key, part] of Object.entries(value)) {
      if (!fits(size)) return;
      if (!Array.isArray(value)) size.characters += sizeOfKey(key).characters;
      visit(part, depth + 1);
    }
  };
  visit(root, 0);
  return size;
}

export const grouped = (count: number): string => count.toLocaleString('en-US');

export function reportTooLarge(place: Place): void {
  const limit = `${grouped(MAX_VALUES)} values or ${grouped(MAX_CHARACTERS)} characters`;
  place.error(`this fake can exceed the limit of ${limit}. Lower a count or a length.`);
}
