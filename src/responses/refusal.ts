import type { ValidationConfig } from '../config/schema/validation.js';
import { HttpError } from '../http/http-error.js';
import { andThen, type Soon } from '../http/soon.js';
import type { Fault } from '../matching/validation/faults.js';
import type { Delivery } from './kind.js';

/** An error that a mock answers on purpose. */
export const refusal =
  (code: number, message: string, details?: object): Delivery =>
  (exchange) =>
    exchange.fail(new HttpError(code, message, { details }), 'mock');

function summary(faults: Fault[]): string {
  const named = faults.slice(0, 5).map(({ message }) => message);
  const more = faults.length > named.length ? `; and ${faults.length - named.length} more` : '';
  return `The request is not valid: ${named.join('; ')}${more}.`;
}

/** Refuses a request for its faults, or goes on in spite of them, as the mode says. */
export function unlessInvalid(
  errors: Fault[],
  { mode = 'strict', code = 400 }: Pick<ValidationConfig, 'mode' | 'code'>,
  next: () => Soon<Delivery>,
): Soon<Delivery> {
  if (errors.length === 0) return next();
  const message = summary(errors);
  const isFatal =
    mode === 'strict' || (mode === 'permissive' && errors.some((one) => one.code === 'required'));
  return andThen(
    isFatal ? refusal(code, message, { errors }) : next(),
    (delivery): Delivery =>
      (exchange) => {
        exchange.note(message);
        return delivery(exchange);
      },
  );
}
