import type { Faker } from '@faker-js/faker';
import { faker as english } from '@faker-js/faker/locale/en';
import type { Random } from './random.js';
import { speedUp } from './speed-up.js';

export type FakerMethod = (...args: unknown[]) => unknown;

// A seeded run cannot ask the clock, so its past ends, and its future starts, on fixed days.
const SEEDED_PAST_ENDS = Date.UTC(2025, 0, 1);
const SEEDED_FUTURE_STARTS = Date.UTC(2060, 0, 1);

let draw: Random = Math.random;
let seeded = false;

/**
 * Our own instance, since a program that embeds the library may be using the shared one. Its class
 * comes by way of that one because the package's root, which exports it, loads every locale.
 */
export const faker = new (english.constructor as typeof Faker)({
  locale: english.rawDefinitions,
  randomizer: { next: () => draw(), seed: () => {} },
});

export const endOfPast = (): Date => new Date(seeded ? SEEDED_PAST_ENDS : Date.now());
export const startOfFuture = (): Date => new Date(seeded ? SEEDED_FUTURE_STARTS : Date.now());

faker.setDefaultRefDate(endOfPast);
speedUp(faker);

/** Runs a synchronous `call` with faker drawing from `random`; if `isSeeded`, without the clock. */
export function withRandom<Result>(random: Random, isSeeded: boolean, call: () => Result): Result {
  const outerDraw = draw;
  const outerSeeded = seeded;
  draw = random;
  seeded = isSeeded;
  try {
    return call();
  } finally {
    draw = outerDraw;
    seeded = outerSeeded;
  }
}

function listMethods(): Map<string, FakerMethod> {
  const methods = new Map<string, FakerMethod>();
  for (const [subject, module] of Object.entries(faker)) {
    for (const [name, method] of Object.entries(module)) {
      if (typeof method === 'function') methods.set(`${subject}.${name}`, method as FakerMethod);
    }
  }
  // It evaluates property paths of the caller's choosing, which this table exists to prevent.
  methods.delete('helpers.fake');
  // It needs a callback, and without one fails only some of the time, so not reliably at load.
  methods.delete('helpers.maybe');
  for (const name of ['future', 'soon'] as const) {
    methods.set(`date.${name}`, (options) =>
      faker.date[name]({ refDate: startOfFuture(), ...(options as object | undefined) }),
    );
  }
  return methods;
}

/** Faker's methods by dotted name, such as `person.fullName`. Call them inside `withRandom`. */
export const fakerMethods: ReadonlyMap<string, FakerMethod> = listMethods();
