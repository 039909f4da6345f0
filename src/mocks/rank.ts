import { isWebSocket } from '../matching/conditions.js';
import { PATH_KINDS } from '../matching/path-pattern.js';
import type { Mock } from './mock.js';

const filterCount = ({ methods, pattern, conditions }: Mock): number =>
  (methods ? 1 : 0) + pattern.narrowedSegments + conditions.length;

/** What decides between two mocks that both match, in order. The higher score wins. */
const CRITERIA: [advantage: string, score: (mock: Mock) => number][] = [
  ['is an override', (mock) => Number(mock.isOverride)],
  ['belongs to the active scenario', (mock) => Number(mock.scenario !== undefined)],
  ['has a higher priority', (mock) => mock.priority],
  ['has a more specific path', (mock) => -PATH_KINDS.indexOf(mock.pattern.kind)],
  ['has more literal segments in its path', (mock) => mock.pattern.literalSegments],
  ['is not the route of a resource', (mock) => Number(!mock.source.kind)],
  ['is for WebSockets', (mock) => Number(mock.conditions.includes(isWebSocket))],
  ['has more filters', filterCount],
  // A GET mock answers HEAD too, so behind it a HEAD mock would never be reached.
  ['is for HEAD alone', (mock) => Number(mock.methods?.join() === 'HEAD')],
];

/** Puts the best mock first. */
export function byRank(a: Mock, b: Mock): number {
  for (const [, score] of CRITERIA) {
    if (score(a) !== score(b)) return score(b) - score(a);
  }
  return a.order - b.order;
}

/** Completes the sentence "The winner …". */
export const advantageOf = (winner: Mock, other: Mock): string =>
  CRITERIA.find(([, score]) => score(winner) !== score(other))?.[0] ??
  (winner.order < 0 ? 'was added later' : 'comes first in the config');
