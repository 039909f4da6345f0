import { isMap, type JsonMap } from '../../config/json.js';
import type { Losses } from '../translation/losses.js';
import { child, isGiven, type Part, textOf } from '../translation/part.js';
import { checksOf } from './checks.js';
import type { Source } from './external-body.js';
import { answerOf, RESPONSE_KEYS } from './response.js';
import { webhooksOf } from './webhook.js';

const KEYS = ['method', 'host', 'path', 'query', 'body', 'response', 'rate-limit', 'webhook'];
const LABELS = ['tag', 'router-name', 'description', 'summary'];

function windowOf(given: unknown): unknown {
  const length = Number(given);
  if (!(length > 0)) return given;
  if (length % 60_000 === 0) return `${length / 60_000}m`;
  return length % 1000 === 0 ? `${length / 1000}s` : `${length}ms`;
}

function rateLimitOf(part: Part | undefined, losses: Losses): JsonMap {
  if (!part) return {};
  if (!isMap(part.value)) {
    losses.note(part.place, '"rate-limit" is no map, so there is no limit.');
    return {};
  }
  losses.noteOthers(part, ['window-ms', 'max-requests', 'key-fn']);
  const key = child(part, 'key-fn');
  if (isGiven(key) && !/^:?remote-addr$/.test(textOf(key) ?? ''))
    losses.note(key.place, 'only "remote-addr" is translated, so each client address has a quota.');
  const max = textOf(child(part, 'max-requests')) ?? 100;
  const window = windowOf(textOf(child(part, 'window-ms')) ?? 900_000);
  return { 'rate-limit': { max: Number(max) || max, window } };
}

export async function endpointOf(part: Part, route: JsonMap, source: Source): Promise<JsonMap> {
  const { losses } = source;
  const response = child(part, 'response');
  losses.noteOthers(part, [...KEYS, ...LABELS]);
  // moclojer's own example has the limit inside the response.
  losses.noteOthers(response, [...RESPONSE_KEYS, 'rate-limit']);
  const limit = [part, response].map((holder) => child(holder, 'rate-limit')).find(isGiven);
  const given = child(part, 'method');
  const nameOf = (one: unknown): unknown =>
    typeof one === 'string' ? one.trim().replace(/^:/, '').toUpperCase() : one;
  const method = Array.isArray(given.value)
    ? given.value.map(nameOf)
    : nameOf(given.value ?? 'GET');
  return {
    ...(method !== 'ANY' && { method }),
    ...route,
    ...checksOf(part, losses),
    ...rateLimitOf(limit, losses),
    ...(await answerOf(response, source)),
    ...webhooksOf(child(part, 'webhook'), source),
  };
}
