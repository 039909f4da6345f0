import type { Place } from '../config/place.js';
import { messageOf } from '../config/user-error.js';
import { withRandom } from './faker.js';
import { fits, MAX_CHARACTERS, measure, NOTHING, reportTooLarge, type Size } from './limits.js';
import { type Random, seededRandom } from './random.js';

/** Makes one JSON value. It draws through faker, so it runs inside `withRandom`. */
export type Generate = () => unknown;

/** A compiled node. */
export interface Fake {
  generate: Generate;
  size: Size;
}

/** Stands in for a node whose mistake has been reported. */
export const BROKEN: Fake = { generate: () => null, size: NOTHING };

export function withinLimits(fake: Fake, place: Place): Fake {
  if (fits(fake.size)) return fake;
  reportTooLarge(place);
  return BROKEN;
}

export class TooLarge extends Error {
  override readonly message = 'the fake value is too large';
}

/**
 * The first draw is the highest, because that is where a method picks its length from a range.
 * Running out of draws stops a call like `lorem.words(1e9)` before it fills the memory.
 */
function trialRandom(): Random {
  const random = seededRandom(0);
  let draws = 0;
  return () => {
    if (++draws > MAX_CHARACTERS / 5) throw new TooLarge();
    return draws === 1 ? 1 - 2 ** -32 : random();
  };
}

/** Runs `generate` once, to learn its size and to meet its failures at load. */
export function tryOut(generate: Generate, place: Place, explain: (why: string) => string): Fake {
  try {
    const size = measure(withRandom(trialRandom(), true, generate));
    return withinLimits({ generate, size }, place);
  } catch (error) {
    if (error instanceof TooLarge) reportTooLarge(place);
    else place.error(explain(messageOf(error)));
    return BROKEN;
  }
}
