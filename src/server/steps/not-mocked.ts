import { HttpError } from '../../http/http-error.js';
import type { Step } from '../step.js';

/** The end of the way in strict mode. */
export const notMocked: Step = (exchange) => {
  const { method, path } = exchange.request;
  const nearMisses = exchange.nearMisses?.(exchange.request) ?? [];
  exchange.nearMisses = () => nearMisses;
  const message = `No mock matches ${method} ${path}, and the mapping is strict.`;
  const error = new HttpError(404, message, { title: 'Not Mocked', details: { nearMisses } });
  exchange.fail(error, 'strict');
  return true;
};
