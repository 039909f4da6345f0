import { andThen } from '../../http/soon.js';
import type { Delivery } from '../../responses/kind.js';
import { compileRateLimit, refusesOver } from '../../responses/rate-limit.js';
import { oncePerRequest } from '../../state/call.js';
import type { Layer } from './layer.js';

export const limitRate: Layer = ({ value: { 'rate-limit': config } }, next) => {
  if (!config) return next;
  const count = compileRateLimit(config);
  const quotaFor = oncePerRequest(({ request, memory }) => count(request, memory));
  return (call) => {
    const quota = quotaFor(call);
    return andThen(
      quota.isAllowed ? next(call) : undefined,
      (delivery): Delivery =>
        (exchange) =>
          refusesOver(quota, exchange) ? undefined : delivery?.(exchange),
    );
  };
};
