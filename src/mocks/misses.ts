import { messageOf } from '../config/user-error.js';
import { onceEach } from '../http/once-each.js';
import type { NearMiss } from '../http/outcome.js';
import { canonicalPath } from '../matching/canonical-path.js';
import { pathMiss } from '../matching/path-distance.js';
import type { Call } from '../state/call.js';
import { isOn, takesMethod, takesPath } from './match.js';
import type { Mock } from './mock.js';
import type { MockTable } from './table.js';

/** Why a mock does not match a request. No reasons means that it does. */
export interface Miss {
  reasons: string[];
  /** Infinite for a mock that is about something else altogether. */
  distance: number;
}

function switchedOff({ enabled, scenario }: Mock): string {
  return enabled ? `is off until the scenario "${scenario}" is active` : 'is disabled';
}

function failedConditions({ conditions }: Mock, call: Call): string[] {
  const reasons = conditions.flatMap((condition) => {
    const status = condition.needsBody ? call.request.body.status : 'loaded';
    if (status === 'too-large') return 'filters on the body, which is over "limits.request-body"';
    if (status === 'too-deep') return 'filters on the body, which nests too deep';
    try {
      return status === 'unread' || condition.test(call) ? [] : condition.explain(call);
    } catch (error) {
      return `has a filter that fails: ${messageOf(error)}`;
    }
  });
  return [...new Set(reasons)];
}

/** Nothing if the path is not the mock's. */
function unmetOnPath(mock: Mock, call: Call, path: string): string[] | undefined {
  try {
    return takesPath(mock, call.request, path) ? failedConditions(mock, call) : undefined;
  } catch (error) {
    return [`has a path that fails: ${messageOf((error as Error).cause)}`];
  }
}

export function missOf(mock: Mock, call: Call, scenario: string | undefined): Miss {
  const { request } = call;
  const path = canonicalPath(request.path);
  if (path === undefined) return { reasons: ['cannot match a malformed path'], distance: Infinity };
  const reasons = isOn(mock, scenario) ? [] : [switchedOff(mock)];
  if (!takesMethod(mock, request)) {
    const wanted = mock.methods?.join(' or ');
    reasons.push(wanted ? `wants ${wanted}, not ${request.method}` : 'does not name OPTIONS');
  }
  const unmet = unmetOnPath(mock, call, path);
  if (unmet) {
    reasons.push(...unmet);
    return { reasons, distance: reasons.length / 2 };
  }
  const { reason, distance } = pathMiss(mock.pattern, path);
  return { reasons: [reason, ...reasons], distance: distance + reasons.length };
}

const NEIGHBOURS = 100;
const sortKey = (mock: Mock): string => mock.pattern.source.toLowerCase();
const alphabetical = onceEach((table: MockTable): Mock[] =>
  table.mocks.toSorted((a, b) => (sortKey(a) < sortKey(b) ? -1 : 1)),
);

/** In a large table, only the mocks whose paths sort next to this one, so that a 404 stays cheap. */
function neighbours(table: MockTable, path: string): Mock[] {
  if (table.mocks.length <= NEIGHBOURS * 2) return table.mocks;
  const sorted = alphabetical(table);
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sortKey(sorted[middle] as Mock) < path.toLowerCase()) low = middle + 1;
    else high = middle;
  }
  const around = sorted.slice(Math.max(0, low - NEIGHBOURS), low + NEIGHBOURS);
  return [...new Set([...table.candidates(path), ...around])];
}

/** The three mocks that came closest to matching. */
export function nearMisses(table: MockTable, call: Call, scenario: string | undefined): NearMiss[] {
  return neighbours(table, canonicalPath(call.request.path) ?? '')
    .map((mock) => ({ id: mock.id, ...missOf(mock, call, scenario) }))
    .filter(({ distance, reasons }) => distance < Infinity && reasons.length > 0)
    .sort((a, b) => a.distance - b.distance)
    .slice(0, 3)
    .map(({ id, reasons }) => ({ id, reason: reasons.join('; ') }));
}
