import type { JsonMap } from '../../config/json.js';
import { child, itemsOf, type Part } from '../translation/part.js';
import { allOf } from '../translation/when.js';
import type { RouteScope } from './answers.js';
import { messageOf } from './bodies.js';
import { type Candidate, type Choice, choiceOf } from './choice.js';
import { delayOf, millisecondsAt, textAt } from './environment.js';
import { rendered } from './rules.js';

const SHORTEST_INTERVAL = 10;

/** The number of a message on its connection, from 1. */
const NUMBER = '(index + 1)';

/** Messages have no `pick`, so it becomes conditions. */
function withConditions({ pick, candidates }: Choice): Candidate[] {
  if (!pick) return candidates;
  const total = candidates.length;
  // The first condition draws, and the others look at its draw.
  const draw = `{{setVar 'draw' (int 1 ${total})}}`;
  const whenAt = (at: number): string =>
    pick === 'cycle'
      ? `index % ${total} == ${at}`
      : `${rendered(`${at === 0 ? draw : ''}{{@draw}}`)} == ${at + 1}`;
  return candidates.map((one, at) => ({ ...one, when: whenAt(at) }));
}

function conversation(choice: Choice, scope: RouteScope): JsonMap {
  const rules = withConditions(choice).map(({ response, when }) => {
    const message = messageOf(response, scope);
    const reply = { ...delayOf(millisecondsAt(response, 'latency')), ...message };
    return { ...(when && { when }), ...(message.raw !== '' && { reply }) };
  });
  return rules.length > 0 ? { 'on-message': rules } : {};
}

function stream(choice: Choice, scope: RouteScope, interval: number): JsonMap {
  const candidates = withConditions(choice);
  const send = candidates.map(({ response, when }, at) => {
    // Each message whose `when` holds is sent, and not only the first.
    const rivals = choice.pick ? [] : candidates.slice(0, at);
    const others = rivals.map((one) => `not (${one.when})`);
    const claims = [...others, ...(when ? [when] : [])];
    return { ...(claims.length > 0 && { when: allOf(claims) }), ...messageOf(response, scope) };
  });
  return send.length > 0 ? { steps: [{ wait: `${interval}ms` }, { send }], repeat: true } : {};
}

export function webSocketOf(route: Part, scope: RouteScope): JsonMap {
  const mode = textAt(route, 'streamingMode').toUpperCase();
  if (mode === 'BROADCAST') {
    const message = 'each client gets a stream of its own, so their messages may differ.';
    scope.losses.note(child(route, 'streamingMode').place, message);
  }
  for (const response of itemsOf(child(route, 'responses'))) {
    for (const { place } of itemsOf(child(response, 'callbacks')))
      scope.losses.note(place, 'a WebSocket message makes no callback.');
  }
  const choice = choiceOf(route, { ...scope, requestNumber: () => NUMBER, isMessage: true });
  const interval = Math.max(SHORTEST_INTERVAL, millisecondsAt(route, 'streamingInterval'));
  const websocket = mode ? stream(choice, scope, interval) : conversation(choice, scope);
  return { response: { websocket } };
}
