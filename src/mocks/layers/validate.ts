import type { Decide } from '../../responses/kind.js';
import { unlessInvalid } from '../../responses/refusal.js';
import { withBody } from '../../state/call.js';
import type { Layer } from './layer.js';

export const validate: Layer = async (
  { value: { validate: config }, place, limits, watched },
  next,
) => {
  if (!config) return next;
  const { compileValidation } = await import('../../matching/validation/validation.js');
  const faultsOf = await compileValidation(config, place.at('validate'), watched);
  const check: Decide = (call) => unlessInvalid(faultsOf(call.request), config, () => next(call));
  return config.body ? (call) => withBody(call, limits.requestBody, check) : check;
};
