import type { MappingConfig } from '../../config/schema/mapping.js';
import { allowsBody } from '../../http/head.js';
import { applyChanges, headerChanges } from '../../http/headers.js';
import { inTurn, type Step } from '../step.js';

/** What a preflight may ask, and the header that grants it. */
const GRANTS = [
  ['access-control-request-method', 'Access-Control-Allow-Methods'],
  ['access-control-request-headers', 'Access-Control-Allow-Headers'],
  ['access-control-request-private-network', 'Access-Control-Allow-Private-Network'],
] as const;

export const answersPreflights = (mapping: MappingConfig): boolean =>
  mapping.cors !== false && !mapping['options-handling']?.disabled;

/** Grants whatever an admitted origin asks for, unless a mock for OPTIONS has its own answer. */
export function answerPreflight(mapping: MappingConfig, mocks: Step): Step | undefined {
  if (!answersPreflights(mapping)) return undefined;
  const { code = 204, headers: configured } = mapping['options-handling'] ?? {};
  const changes = headerChanges(configured);
  const fixed = [
    'Access-Control-Max-Age',
    '600',
    ...(allowsBody(code) ? ['Content-Length', '0'] : []),
  ];

  const grant: Step = (exchange) => {
    const { request, finishHeaders } = exchange;
    const grants = GRANTS.flatMap(([asked, name]) => {
      const value = request.header(asked);
      return value ? [name, value] : [];
    });
    exchange.servedBy = 'preflight';
    exchange.nearMisses = undefined;
    exchange.finishHeaders = (all) => applyChanges(finishHeaders?.(all) ?? all, changes);
    exchange.send({ code, headers: [...grants, ...fixed] });
    return true;
  };
  const answer = inTurn([mocks, grant]);
  return (exchange) => exchange.request.isPreflight && answer(exchange);
}
