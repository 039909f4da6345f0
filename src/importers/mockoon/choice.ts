import { child, itemsOf, type Part, Untranslatable } from '../translation/part.js';
import { isOn, textAt } from './environment.js';
import { type RuleScope, whenOf } from './rules.js';

export interface Candidate {
  response: Part;
  when?: string | undefined;
}

/** How a route chooses among its responses. */
export interface Choice {
  pick?: 'random' | 'cycle';
  /** In the order in which they are tried. */
  candidates: Candidate[];
}

/** The oldest routes are their own only response. */
export const responsesOf = (route: Part): Part[] =>
  child(route, 'responses').value === undefined ? [route] : itemsOf(child(route, 'responses'));

function modeOf(route: Part): string {
  if (isOn(route, 'sequentialResponse')) return 'SEQUENTIAL';
  if (isOn(route, 'randomResponse')) return 'RANDOM';
  return textAt(route, 'responseMode').toUpperCase();
}

/** No candidate is left of a route that always hands on. */
export function choiceOf(route: Part, scope: RuleScope): Choice {
  const [responses, mode] = [responsesOf(route), modeOf(route)];
  const usual = responses.find((one) => isOn(one, 'default')) ?? responses[0];
  if (!usual) throw new Untranslatable(route.place, 'this route has no response.');
  if (mode === 'RANDOM' || mode === 'SEQUENTIAL') {
    const candidates = responses.map((response) => ({ response }));
    return responses[1]
      ? { pick: mode === 'RANDOM' ? 'random' : 'cycle', candidates }
      : { candidates };
  }
  if (mode === 'DISABLE_RULES') return { candidates: [{ response: usual }] };
  if (mode !== '' && mode !== 'FALLBACK')
    throw new Untranslatable(child(route, 'responseMode').place, `unknown mode "${mode}".`);

  const ruled = responses
    .map((response) => ({ response, when: whenOf(response, scope) }))
    .filter(({ when }) => when);
  if (mode === 'FALLBACK') return { candidates: ruled };
  if (ruled.at(-1)?.response === usual) ruled.pop();
  return { candidates: [...ruled, { response: usual }] };
}
