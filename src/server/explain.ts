import { displayPath } from '../config/read-file.js';
import type { NearMiss } from '../http/exchange.js';
import type { MockRequest } from '../http/request.js';
import { missOf } from '../mocks/misses.js';
import type { Mock } from '../mocks/mock.js';
import { advantageOf } from '../mocks/rank.js';
import { urlAt } from '../upstream/upstream.js';
import type { Mapping } from './mapping.js';
import { type ServerSetting, scenarioOf } from './setting.js';
import { answersPreflights } from './steps/preflight.js';

export interface Explanation {
  /** What would happen, as a sentence. */
  outcome: string;
  /** The other mocks, the closest first. */
  others: (NearMiss & { isClose: boolean })[];
}

async function withoutMock(mapping: Mapping, request: MockRequest): Promise<string> {
  if (request.isPreflight && answersPreflights(mapping.config.value)) {
    return 'Mockover answers this preflight itself.';
  }
  const file = await mapping.statics?.(request);
  if (file) return `No mock matches. The static file ${displayPath(file)} answers.`;
  const course = mapping.courseOf?.(request);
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
  const state = setting.runtime.store.peek(setting.stateRules, request.scope);
  const call = { request, state, random: Math.random };
  const winner = mapping.table.select(call, scenario) as Mock | undefined;
  const others = mapping.table.mocks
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
  const outcome = winner ? `The mock ${winner.id} answers.` : await withoutMock(mapping, request);
  return { outcome, others };
}
