import type { Located } from '../config/place.js';
import type { MockConfig } from '../config/schema/mock.js';
import type { ResponseConfig } from '../config/schema/response.js';
import { andThen, type Soon } from '../http/soon.js';
import type { Condition } from '../matching/condition.js';
import type { Delivery, Kind } from '../responses/kind.js';
import { type Call, oncePerRequest } from '../state/call.js';
import { type Answer, compileAnswer } from './answer.js';
import { uniqueNames } from './ids.js';
import type { MockParts } from './layers/layer.js';
import { pick } from './pick.js';

/** A mock's responses, and the way to choose among them. */
export interface Choice {
  /** Present if every response has a `when`: the mock matches only if one of them holds. */
  condition: Condition | undefined;
  decide(call: Call): Soon<Delivery>;
}

function responsesOf({ value, place }: Located<MockConfig>): Located<ResponseConfig>[] {
  if (value.response) return [{ value: value.response, place: place.at('response') }];
  const responses = value.responses ?? [];
  if (responses.every(({ weight }) => weight === 0)) {
    place.at('responses').error('every "weight" is 0. Raise one, or set "enabled: false".', 'key');
  }
  const hidden =
    responses.findIndex(({ when, websocket, weight }) => !when && !websocket && weight !== 0) + 1;
  // One with a name may be there to be pinned.
  const isReachable = ({ name }: ResponseConfig): boolean => name !== undefined;
  if (hidden > 0 && !responses.slice(hidden).every(isReachable) && !value.pick) {
    const remedy = 'Give that one a "when", or add "pick: sequence", "cycle" or "random".';
    place.at('responses', hidden).warn(`the response before this is always sent first. ${remedy}`);
  }
  const located = responses.map((one, at) => ({ value: one, place: place.at('responses', at) }));
  uniqueNames(located, 'name', () => '');
  return located;
}

const holds = ({ when }: Answer, call: Call): boolean =>
  !when || ((!when.needsBody || call.request.body.status === 'loaded') && when.test(call));

function anyHolds(answers: Answer[]): Condition | undefined {
  const conditions = answers.flatMap(({ when }) => when ?? []);
  if (conditions.length < answers.length) return undefined;
  if (conditions.length === 1) return conditions[0];
  return {
    needsBody: conditions.some(({ needsBody }) => needsBody),
    test: (call) => conditions.some((one) => one.test(call)),
    explain(call) {
      const reasons = conditions.map((one, at) => `response ${at + 1} ${one.explain(call)}`);
      return `has no response for this request (${reasons.join('; ')})`;
    },
  };
}

export async function compileChoice(mock: MockParts, kind?: Kind): Promise<Choice> {
  const compiled = await Promise.all(
    responsesOf(mock).map((one) => compileAnswer(one, mock, kind)),
  );
  const answers = compiled.filter(({ weight }) => weight > 0);
  const condition = anyHolds(answers);
  if (compiled.length === 1) return { condition, decide: (compiled[0] as Answer).decide };

  const needsBody = answers.some(({ when }) => when?.needsBody);
  const how = mock.value.pick ?? 'first';
  const takeTurn = oncePerRequest(({ memory }) => memory.of(answers, () => ({ turn: 0 })).turn++);
  const choose = (call: Call): Soon<Delivery> => {
    const pinned = call.pinned && compiled.find(({ name }) => name === call.pinned);
    if (pinned) return pinned.decide(call);
    const open = answers.filter((answer) => holds(answer, call));
    const turn = how === 'sequence' || how === 'cycle' ? takeTurn(call) : 0;
    return pick(how, open, turn, call.random).decide(call);
  };
  const loading = (call: Call): Soon<void> =>
    needsBody && call.request.body.status === 'unread'
      ? call.request.body.load(mock.limits.requestBody)
      : undefined;
  return { condition, decide: (call) => andThen(loading(call), () => choose(call)) };
}
