import { isMap, looksLikeJson } from '../../config/json.js';
import { isFormType } from '../../http/bodies/formats.js';
import type { MockRequest } from '../../http/request.js';

function typed(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(typed);
  if (isMap(value))
    return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, typed(one)]));
  if (value === 'true' || value === 'false') return value === 'true';
  // Only what reads back the same, so that a code such as 007 stays text.
  const number = Number(value);
  return Number.isFinite(number) && String(number) === value ? number : value;
}

/** The request's body, in which a form's numbers and booleans are no longer text. */
export function withFormTypes(request: MockRequest): unknown {
  const { text, value } = request.body;
  return isFormType(request.header('content-type')) && !looksLikeJson(text) ? typed(value) : value;
}
