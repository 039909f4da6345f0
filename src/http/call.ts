import type { MockRequest } from './request.js';
import type { Soon } from './soon.js';

/** One request at one mock: all that its conditions, templates and answers may look at. */
export interface Call {
  readonly request: MockRequest;
  random: () => number;
  /** A status that a template asked for. */
  code?: number;
  /** What templates put aside for the rest of this call. */
  variables?: Map<string, unknown>;
}

/** Works something out from a call, as a template does. */
export type Render<Result> = (call: Call) => Result;

/** Goes on once the request's body is loaded. Past the limit, the answer is 413. */
export function withBody<Result>(
  call: Call,
  limit: number,
  next: Render<Soon<Result>>,
): Soon<Result> {
  const { body } = call.request;
  return body.status === 'loaded' ? next(call) : body.require(limit).then(() => next(call));
}
