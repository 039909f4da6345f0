import { displayPath } from '../config/read-file.js';
import type { NearMiss } from '../http/outcome.js';
import type { MockRequest } from '../http/request.js';
import { missOf } from '../mocks/misses.js';
import { advantageOf } from '../mocks/rank.js';
import type { Scope } from '../mocks/scopes.js';
import { select } from '../mocks/table.js';
import { urlAt } from '../upstream/upstream.js';
import type { Mapping } from './mapping.js';
import { modeOf } from './pipeline.js';
import { peekAt, type ServerSetting, scenarioOf, scopeOf } from './setting.js';
import { answersPreflights } from './steps/preflight.js';

export interface Explanation {
  /** The id of the mock that would answer. */
  mock: string | null;
  /** What would happen, as a sentence. */
  outcome: string;
  /** The other mocks, the closest first. */
  others: (NearMiss & { isClose: boolean })[];
}

async function withoutMock(mapping: Mapping, request: MockRequest, scope: Scope): Promise<string> {
  if (mapping.service)
    return `No mock matches. ${mapping.service.withoutMock(modeOf(mapping, scope))}`;
  if (request.isPreflight && answersPreflights(mapping.config.value)) {
    return 'Mockover answers this preflight itself.';
  }
  const file = await mapping.statics?.(request);
  if (file) return `No mock matches. The static file ${displayPath(file)} answers.`;
  const course = modeOf(mapping, scope) === 'fallback' && mapping.courseOf?.(request);
  if (!course) return 'No mock matches. The mapping is strict, so the answer is 404.';
  const target = course.to(request);
  return `No mock matches. It goes to ${target.origin}${urlAt(target, request, course.rewrite)}`;
}

/** Which mock would answer a request, and why the others would not. Nothing is sent or changed. */
export async function explain(
  mapping: Mapping,
  request: MockRequest,
  setting: ServerSetting,
): Promise<Explanation> {
  await request.body.load(setting.limits.requestBody);
  const scenario = scenarioOf(request, setting);
  const scope = scopeOf(request, setting);
  const table = await scope.in(mapping.name).overrides.tableOver(mapping.baseline);
  const call = peekAt(request, setting);
  const selected = select(table, call, scenario);
  const winner = selected === 'unread' ? undefined : selected;
  const others = table.mocks
    .filter((mock) => mock !== winner)
    .map((mock) => ({ mock, ...missOf(mock, call, scenario) }))
    .sort((a, b) => (a.distance === b.distance ? 0 : a.distance - b.distance))
    .map(({ mock, reasons, distance }) => {
      const outranked = winner && `matches too, but ${winner.id} ${advantageOf(winner, mock)}`;
      return {
        id: mock.id,
        reason: reasons.join('; ') || `${outranked}`,
        isClose: distance < Infinity,
      };
    });
  const outcome = winner
    ? `The mock ${winner.id} answers.`
    : await withoutMock(mapping, request, scope);
  return { mock: winner?.id ?? null, outcome, others };
}
