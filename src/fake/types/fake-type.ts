import type { Generate } from '../fake.js';
import { faker } from '../faker.js';
import type { Options } from '../options.js';

/** A type without options is its generator. One with options reads them once, at load. */
export type FakeType = Generate | { withOptions(options: Options): Generate };
export type FakeTypes = Record<string, FakeType>;

export const pick = <Item>(items: readonly Item[]): Item => faker.helpers.arrayElement(items);
export const between = (min: number, max: number): number => faker.number.int({ min, max });
export const digits = (length: number): string => faker.string.numeric(length);

/** Splits a comma-separated word list. */
export const list = (text: string): string[] => text.trim().split(/,\s+/);

/** Picks from comma-separated word lists. */
export function oneOf(...lists: string[]): () => string {
  const choices = lists.flatMap(list);
  return () => pick(choices);
}
