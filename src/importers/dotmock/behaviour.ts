import { isMap, type JsonMap, looksLikeJson } from '../../config/json.js';
import type { Losses } from '../translation/losses.js';
import {
  child,
  either,
  entriesOf,
  isGiven,
  itemsOf,
  type Part,
  textOf,
  Untranslatable,
} from '../translation/part.js';
import { allOf } from '../translation/when.js';
import { translateTemplate } from './template.js';

export const BEHAVIOUR_KEYS = [
  'default',
  'defaultResponse',
  'cases',
  'faults',
  'delay',
  'requestSchema',
  'responseHooks',
];

function dataOf(part: Part): unknown {
  const { value, place } = part;
  if (typeof value === 'string') return translateTemplate(value, place);
  if (Array.isArray(value)) return itemsOf(part).map(dataOf);
  if (!isMap(value)) return value;
  return Object.fromEntries(
    entriesOf(part).map(([key, one]) => [translateTemplate(key, one.place), dataOf(one)]),
  );
}

function responseOf(response: Part, delay: unknown, losses: Losses): JsonMap {
  losses.noteOthers(response, ['status', 'statusCode', 'headers', 'body', 'delay']);
  const [headers, body] = [child(response, 'headers'), child(response, 'body')];
  const named = entriesOf(headers).find(([name]) => /^content-type$/i.test(name));
  const isJson = !named || /json/i.test(textOf(named[1]) ?? '');
  const isText = typeof body.value === 'string' && (!isJson || looksLikeJson(body.value));
  const code = Number(textOf(either(response, 'status', 'statusCode')) ?? 200);
  const wait = child(response, 'delay').value ?? delay;
  return {
    ...(code !== 200 && { code }),
    ...(entriesOf(headers).length > 0 && { headers: dataOf(headers) }),
    ...(wait ? { delay: wait } : {}),
    [isText ? 'template' : 'json']: body.value === undefined ? {} : dataOf(body),
  };
}

function shareOf(fault: Part): number {
  const probability = child(fault, 'probability');
  const share = Number(textOf(probability));
  if (share >= 0 && share <= 1) return share;
  throw new Untranslatable(probability.place, 'a probability is a number from 0 to 1.');
}

/** Chance chooses among all responses whose `when` holds, so each case must shut out the later ones. */
function withFaults(ordinary: JsonMap[], faults: (JsonMap & { weight: number })[]): JsonMap {
  const left = 1 - faults.reduce((sum, { weight }) => sum + weight, 0);
  const weight = Math.max(0, Number(left.toFixed(10)));
  const exclusive = ordinary.map(({ when: own, ...response }, at) => {
    const earlier = ordinary.slice(0, at).map(({ when }) => `not (${when})`);
    const claims = own === undefined ? earlier : [...earlier, at > 0 ? `(${own})` : String(own)];
    return { ...(claims.length > 0 && { when: allOf(claims) }), weight, ...response };
  });
  return { pick: 'random', responses: [...faults, ...exclusive] };
}

function whenOf(one: Part): string {
  const when = textOf(child(one, 'when'))?.trim();
  if (when) return when;
  throw new Untranslatable(one.place, 'the case has no "when".');
}

/** The keys that make a mock's answer, from those of an `x-dotmock` or of an endpoint file. */
export function behaviourOf(behaviour: Part, losses: Losses, validates = false): JsonMap {
  const delay = child(behaviour, 'delay').value;
  const answer = (holder: Part): JsonMap => responseOf(child(holder, 'response'), delay, losses);
  const ordinary = [
    ...itemsOf(child(behaviour, 'cases')).map((one) => ({ when: whenOf(one), ...answer(one) })),
    responseOf(either(behaviour, 'default', 'defaultResponse'), delay, losses),
  ];
  const faults = itemsOf(child(behaviour, 'faults')).map((one) => ({
    weight: shareOf(one),
    ...answer(one),
  }));

  const [schema, hooks] = [child(behaviour, 'requestSchema'), child(behaviour, 'responseHooks')];
  if (isGiven(schema) && !validates)
    losses.note(
      schema.place,
      'requests are not checked against this schema. To refuse those that do not fit, pass --validate.',
    );
  if (itemsOf(hooks).length > 0)
    losses.note(
      hooks.place,
      'hooks name webhooks in the service, and are not sent. A mock can have "webhooks".',
    );
  const checks = isGiven(schema) && validates ? { validate: { body: schema.value } } : {};
  if (faults.length > 0) return { ...checks, ...withFaults(ordinary, faults) };
  return {
    ...checks,
    ...(ordinary.length > 1 ? { responses: ordinary } : { response: ordinary[0] }),
  };
}
