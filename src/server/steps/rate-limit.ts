import type { MappingConfig } from '../../config/schema/mapping.js';
import { compileRateLimit, refusesOver } from '../../responses/rate-limit.js';
import { type ServerSetting, scopeOf } from '../setting.js';
import type { Step } from '../step.js';

/** The mapping's own rate limit, for mocked and forwarded requests alike. */
export function limitRate(
  { 'rate-limit': config }: MappingConfig,
  setting: ServerSetting,
): Step | undefined {
  if (!config) return undefined;
  const count = compileRateLimit(config);
  return (exchange) =>
    refusesOver(count(exchange.request, scopeOf(exchange.request, setting).memory), exchange);
}
