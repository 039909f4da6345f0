import type { Place } from '../config/place.js';
import type { ValidationConfig } from '../config/schema/validation.js';
import { HttpError } from '../http/http-error.js';
import { andThen } from '../http/soon.js';
import type { Fault } from '../matching/validation/faults.js';
import type { Decide, Delivery, Surroundings } from '../responses/kind.js';
import { withBody } from '../state/call.js';

function summary(faults: Fault[]): string {
  const named = faults.slice(0, 5).map(({ message }) => message);
  const more = faults.length > named.length ? `; and ${faults.length - named.length} more` : '';
  return `The request is not valid: ${named.join('; ')}${more}.`;
}

/** Puts a mock's `validate` in front of its answer. */
export async function validated(
  config: ValidationConfig | undefined,
  place: Place,
  { limits, watched }: Surroundings,
  decide: Decide,
): Promise<Decide> {
  if (!config) return decide;
  const { compileValidation } = await import('../matching/validation/validation.js');
  const faultsOf = await compileValidation(config, place, watched);
  const { mode = 'strict', code = 400 } = config;
  const isFatal = (fault: Fault): boolean =>
    mode === 'strict' || (mode === 'permissive' && fault.code === 'required');

  const check: Decide = (call) => {
    const errors = faultsOf(call.request);
    if (errors.length === 0) return decide(call);
    const message = summary(errors);
    const refuse: Delivery = (exchange) =>
      exchange.fail(new HttpError(code, message, { details: { errors } }), 'mock');
    return andThen(
      errors.some(isFatal) ? refuse : decide(call),
      (delivery): Delivery =>
        (exchange) => {
          exchange.note(message);
          return delivery(exchange);
        },
    );
  };
  if (!config.body) return check;
  return (call) => withBody(call, limits.requestBody, check);
}
