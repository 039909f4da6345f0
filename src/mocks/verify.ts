import { section } from '../config/schema/structures.js';
import { exactly, numberWhere } from '../config/schema/values.js';
import type { Expectation } from '../journal/shapes.js';
import type { Tallies } from '../journal/tallies.js';
import { requestOf } from '../journal/views.js';
import type { Call } from '../state/call.js';
import { missOf } from './misses.js';
import type { Mock } from './mock.js';

const times = numberWhere(
  'a whole number, 0 or more',
  (value) => Number.isInteger(value) && value >= 0,
).optional();

export const expectation = section('the expectation', {
  exactly: times,
  atLeast: times,
  atMost: times,
  never: exactly(true).optional(),
}).transform(({ never, ...bounds }): Expectation => (never ? { exactly: 0 } : bounds));

export interface Verdict {
  success: boolean;
  message: string;
}

export function verdictOn(count: number, wanted: Expectation): Verdict {
  const { exactly: exact, atMost } = wanted;
  const atLeast = wanted.atLeast ?? (exact === undefined && atMost === undefined ? 1 : undefined);
  const bounds = [
    { words: 'exactly', bound: exact, holds: count === exact },
    { words: 'at least', bound: atLeast, holds: count >= (atLeast ?? 0) },
    { words: 'at most', bound: atMost, holds: count <= (atMost ?? 0) },
  ].filter(({ bound }) => bound !== undefined);
  const expected = bounds.map(({ words, bound }) => `${words} ${bound}`).join(' and ');
  return {
    success: bounds.every(({ holds }) => holds),
    message: `Mock called ${count} time${count === 1 ? '' : 's'}, expected ${expected}`,
  };
}

/** The requests that came closest to a mock without reaching it, each with the reason. */
export function closestRequests(
  mock: Mock,
  tallies: Tallies,
  scenario: string | undefined,
  callFor: (request: Call['request']) => Call,
): string[] {
  const misses = tallies
    .others(mock.id)
    .slice(-200)
    .map((entry) => {
      const request = requestOf(entry);
      const { reasons, distance } = missOf(
        mock,
        callFor(request),
        request.header('x-mockover-scenario') ?? scenario,
      );
      const { mockId, servedBy } = entry.outcome;
      const reason =
        reasons.length > 0
          ? `the mock ${reasons.join('; ')}`
          : `it was served by ${mockId ?? servedBy}`;
      return { line: `${entry.method} ${entry.url}: ${reason}`, distance };
    });
  const close = misses
    .filter(({ distance }) => distance < Infinity)
    .sort((a, b) => a.distance - b.distance);
  const shown = close.length > 0 ? close : misses.toReversed();
  return [...new Set(shown.map(({ line }) => line))].slice(0, 5);
}
