import type { Losses } from '../translation/losses.js';
import { child, itemsOf, type Part } from '../translation/part.js';

// The keys of every age of the format. Some of the oldest hold only the state of the editor.

const words = (text: string): string[] => text.split(/\s+/);

export const ENVIRONMENT_KEYS = words(`uuid lastMigration name port hostname endpointPrefix latency
  routes folders rootChildren headers cors proxyMode proxyHost proxyRemovePrefix proxyReqHeaders
  proxyResHeaders tlsOptions https data callbacks $schema
  running instance startedAt modifiedAt duplicates needRestart`);

const RESPONSE_KEYS = words(`uuid label statusCode latency headers body bodyType filePath
  sendFileAsBody fallbackTo404 databucketID rules rulesOperator disableTemplating default crudKey
  callbacks`);

const ROUTE_KEYS = words(`uuid type documentation method endpoint responses responseMode
  streamingMode streamingInterval enabled randomResponse sequentialResponse duplicates`);

const OLDEST_ROUTE_KEYS = [...ROUTE_KEYS, ...RESPONSE_KEYS, 'file', 'contentType', 'customHeaders'];

const RULE_KEYS = words('target modifier value operator invert isRegex');

export function noteUnknownKeys(route: Part, losses: Losses): void {
  const responses = child(route, 'responses');
  losses.noteOthers(route, responses.value === undefined ? OLDEST_ROUTE_KEYS : ROUTE_KEYS);
  for (const response of itemsOf(responses)) {
    losses.noteOthers(response, RESPONSE_KEYS);
    for (const rule of itemsOf(child(response, 'rules'))) losses.noteOthers(rule, RULE_KEYS);
  }
}
