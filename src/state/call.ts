import type { Exchange } from '../http/exchange.js';
import { Memory } from '../http/memory.js';
import type { MockRequest } from '../http/request.js';
import type { Soon } from '../http/soon.js';
import { Contents } from './contents.js';
import { NO_RULES, Transaction } from './transaction.js';

/**
 * One request at one mock: all that its conditions, templates and answers may look at. If the state
 * changes under it, the request is decided again in a new call.
 */
export interface Call {
  readonly request: MockRequest;
  readonly state: Transaction;
  readonly memory: Memory;
  /** The name of the response that must be sent. */
  readonly pinned?: string;
  /** Absent when nothing is really being served. */
  readonly exchange?: Exchange;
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

/** A call whose changes go nowhere. */
export const rehearsalOf = (request: MockRequest, random = Math.random): Call => ({
  request,
  random,
  memory: new Memory(),
  state: new Transaction(new Contents(), NO_RULES, ''),
});

/** For an effect outside the store, which must not happen again when a request is decided again. */
export function oncePerRequest<Result>(effect: Render<Result>): Render<Result> {
  const done = new WeakMap<MockRequest, Result>();
  return (call) => {
    if (!done.has(call.request)) done.set(call.request, effect(call));
    return done.get(call.request) as Result;
  };
}
