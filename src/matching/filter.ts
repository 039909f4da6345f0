import { looselyEqual, toNumber } from '../config/equality.js';
import { asText, brief } from '../config/json.js';
import type { Filter } from '../config/schema/filter.js';
import { globToRegExp } from './glob.js';
import { typeTest } from './value-types.js';

/** A filter, ready to test all the values that a request has under one name. */
export interface CompiledFilter {
  test(values: readonly unknown[]): boolean;
  /** What it wants of `subject`, as in `query expand=roles`. */
  describe(subject: string): string;
}

export interface FilterOptions {
  /** Keeps expected values out of descriptions. */
  secret?: boolean;
  /** Replaces plain equality, as for `Content-Type`. */
  equal?: (actual: unknown, expected: unknown) => boolean;
}

interface Check {
  words: string;
  test(value: unknown): boolean;
}

/** A list counts as a repeated name does: any one entry will do. */
const itselfOrAnyEntry =
  (test: Check['test']): Check['test'] =>
  (value) =>
    test(value) || (Array.isArray(value) && value.some(test));

const COMPARISONS = {
  gt: ['>', (a, b) => a > b],
  gte: ['>=', (a, b) => a >= b],
  lt: ['<', (a, b) => a < b],
  lte: ['<=', (a, b) => a <= b],
} satisfies Record<string, [string, (a: number | bigint, b: number) => boolean]>;

function checksOf(filter: Filter, { secret, equal = looselyEqual }: FilterOptions): Check[] {
  const { equals, contains, regex, glob, 'one-of': oneOf, type } = filter;
  const show = (value: unknown): string => (secret ? '(hidden)' : brief(value));
  const checks: Check[] = [];
  const add = (words: string, test: Check['test']): void => {
    checks.push({ words, test: itselfOrAnyEntry(test) });
  };
  const addText = (words: string, test: (text: string) => boolean): void =>
    add(words, (value) => !Array.isArray(value) && test(asText(value)));

  if (equals !== undefined) add(`=${show(equals)}`, (value) => equal(value, equals));
  if (contains !== undefined) {
    addText(` containing "${show(contains)}"`, (text) => text.includes(contains));
  }
  if (regex) addText(` matching /${regex.source}/`, (text) => regex.test(text));
  if (glob !== undefined) {
    const pattern = globToRegExp(glob);
    addText(` like "${glob}"`, (text) => pattern.test(text));
  }
  if (oneOf) {
    add(` one of ${show(oneOf.join(', '))}`, (value) => oneOf.some((one) => equal(value, one)));
  }
  if (type) checks.push({ words: ` of type ${type}`, test: typeTest(type) });
  for (const [key, [sign, compare]] of Object.entries(COMPARISONS)) {
    const bound = filter[key as keyof typeof COMPARISONS];
    if (bound !== undefined)
      add(` ${sign} ${bound}`, (value) => compare(toNumber(value), Number(bound)));
  }
  return checks;
}

export function compileFilter(filter: Filter, options: FilterOptions = {}): CompiledFilter {
  const checks = checksOf(filter, options);
  const opposite = filter.not && compileFilter(filter.not, options);
  const passes = (value: unknown): boolean => checks.every((check) => check.test(value));
  // `not` alone also holds for a name that is absent.
  const needsValue = filter.exists ?? (checks.length > 0 || !opposite);

  return {
    test(values) {
      if (filter.exists === false) return values.length === 0;
      return (!needsValue || values.some(passes)) && !opposite?.test(values);
    },
    describe(subject) {
      if (filter.exists === false) return `no ${subject}`;
      const wanted = subject + checks.map((check) => check.words).join(' and');
      if (!opposite) return wanted;
      const refused = opposite.describe(subject);
      return needsValue ? `${wanted}, but not ${refused}` : `anything but ${refused}`;
    },
  };
}
