import { escapeRegExp } from '../../config/escape-regexp.js';
import type { JsonMap } from '../../config/json.js';
import type { Located } from '../../config/place.js';
import { child, fieldsOf, isGiven, type Part, Untranslatable } from '../translation/part.js';
import { httpResponse } from './http.js';
import { matcherFrom } from './matcher.js';
import { pathFrom } from './paths.js';
import { compact, figureAt, isOff, type Reading, textAt, wordAt } from './reading.js';
import { soapResponse } from './soap.js';
import { mockValidation } from './validation.js';
import { websocketResponse } from './websocket.js';

/** A mock on the HTTP port. Its `value` has all but its answer, which a binding may replace. */
export interface Route extends Located<JsonMap> {
  /** What `extend` may call it. */
  names: string[];
  priority: number;
  points: number;
  /** The protocol and the path, if it takes all that has both. */
  endpoint?: string;
  answer(): JsonMap;
  binding?: Part | undefined;
}

const TYPES = ['http', 'websocket', 'graphql', 'soap', 'grpc', 'mqtt', 'oauth'];
const COMMON_KEYS = [
  'id',
  'name',
  'description',
  'type',
  'enabled',
  'parentId',
  'folderId',
  'workspaceId',
  'operationId',
  'metaSortKey',
  'createdAt',
  'updatedAt',
  'syncVersion',
  'tags',
];
const HTTP_KEYS = [
  'priority',
  'matcher',
  'response',
  'sse',
  'chunked',
  'validation',
  'statefulBinding',
  'statefulOperation',
];
const OAUTH_ENDPOINTS = '(?:authorize|token|userinfo|introspect|revoke|\\.well-known/.+)';

/** mockd tries these endpoints before any HTTP mock. GraphQL brings a library. */
const ENDPOINTS = {
  websocket: async () => websocketResponse,
  graphql: async () => (await import('./graphql.js')).graphqlResponse,
  soap: async () => soapResponse,
};

export const typeOf = (mock: Part): string =>
  wordAt(mock, 'type') ?? TYPES.find((type) => isGiven(child(mock, type))) ?? 'http';

function labelled(mock: Part, keys: JsonMap): Pick<Route, 'value' | 'place' | 'names'> {
  const id = textAt(mock, 'id');
  const value = compact({
    id:
      id
        ?.normalize('NFKD')
        .replace(/[^\x20-\x7e]/g, '')
        .trim() || undefined,
    description: textAt(mock, 'name') ?? textAt(mock, 'description'),
    enabled: isOff(mock, 'enabled') ? false : undefined,
    ...keys,
  });
  return { value, place: mock.place, names: id ? [id] : [] };
}

function dropped(part: Part, reason: string, { losses }: Reading): Route[] {
  losses.note(part.place, `${reason}, so it is left out.`);
  return [];
}

function httpRoute(mock: Part, reading: Reading): Route[] {
  const isFlat = !isGiven(child(mock, 'http'));
  const http = isFlat ? mock : child(mock, 'http');
  if (isFlat) reading.losses.noteOthers(mock, [...COMMON_KEYS, ...HTTP_KEYS]);
  else reading.losses.noteOthers(http, HTTP_KEYS);
  const { keys, params, points } = matcherFrom(child(http, 'matcher'), reading);
  if (points === 0) return dropped(http, 'the mock has no "matcher" with a criterion', reading);
  const validate = mockValidation(child(http, 'validation'), reading);
  const route = {
    ...labelled(mock, { ...keys, validate }),
    priority: figureAt(http, 'priority'),
    points,
    answer: () => ({ response: httpResponse(http, { ...reading, params }) }),
    binding: [child(http, 'statefulBinding')].find(isGiven),
  };
  return [route];
}

export async function endpointRoute(
  mock: Part,
  block: Part,
  protocol: keyof typeof ENDPOINTS,
  reading: Reading,
): Promise<Route[]> {
  const path = textAt(block, 'path');
  if (!path) return dropped(block, 'the mock has no "path"', reading);
  const { keys, params, points } = pathFrom(path);
  const translate = await ENDPOINTS[protocol]();
  const answer = (): JsonMap => ({
    response: translate(block, { ...reading, params, protocol }),
  });
  // On a path that both share, a handshake is for the WebSocket.
  const bonus = Number(protocol === 'websocket');
  const rank = { priority: Number.MAX_VALUE, points: points + bonus };
  return [{ ...labelled(mock, keys), ...rank, endpoint: `${protocol} ${path}`, answer }];
}

function refusedRoute(mock: Part, keys: JsonMap, reason: string): Route[] {
  const answer = (): never => {
    throw new Untranslatable(mock.place, reason);
  };
  return [{ ...labelled(mock, keys), priority: 0, points: 0, answer }];
}

/** Nothing for a mock that has a port of its own. */
export async function routesFrom(mock: Part, reading: Reading): Promise<Route[]> {
  const type = typeOf(mock);
  const block = child(mock, type);
  if (type !== 'http' || isGiven(block)) reading.losses.noteOthers(mock, [...COMMON_KEYS, type]);
  if (type === 'http') return httpRoute(mock, reading);
  if (type === 'grpc' || type === 'mqtt') return [];
  if (type === 'websocket' || type === 'graphql' || type === 'soap')
    return endpointRoute(mock, block, type, reading);
  if (type === 'oauth') {
    const base = (textAt(block, 'issuer') ?? '').replace(/^[^/]*\/\/[^/]*|\/$/g, '');
    const keys = { 'path-regex': `^${escapeRegExp(base)}/${OAUTH_ENDPOINTS}$` };
    return refusedRoute(mock, keys, 'OAuth providers are not run.');
  }
  const reason = `the type "${type}" is not known`;
  const { path } = fieldsOf(block);
  return typeof path === 'string'
    ? refusedRoute(mock, pathFrom(path).keys, `${reason}.`)
    : dropped(mock, reason, reading);
}
