import type { Place } from '../config/place.js';
import type { ResponseConfig } from '../config/schema/response.js';
import type { Random } from '../fake/random.js';
import type { Exchange } from '../http/exchange.js';
import type { HeaderChanges } from '../http/headers.js';
import type { MockRequest } from '../http/request.js';
import type { PathPattern } from '../matching/path-pattern.js';
import type { Upstream } from '../upstream/upstream.js';

/** One use of a mock. */
export interface Call {
  request: MockRequest;
  random: Random;
}

/** Sends an answer that is already decided. */
export type Delivery = (exchange: Exchange) => void | Promise<void>;

/** Decides an answer. Nothing is sent yet, so a failure here can still become a clean 500. */
export type Responder = (call: Call) => Delivery | Promise<Delivery>;

/** What a kind of answer may need of its mock and its mapping. */
export interface Surroundings {
  pattern: PathPattern;
  upstream: Upstream;
  limits: { requestBody: number; patchedBody: number };
  /** Whether random choices are meant to repeat. */
  seeded: boolean;
}

export interface KindSetting extends Surroundings {
  response: ResponseConfig;
  /** Of the response. */
  place: Place;
  /** The response's own headers. */
  changes: HeaderChanges;
}

/** Compiles a response of one kind, and reports its mistakes. */
export type Kind = (setting: KindSetting) => Responder | Promise<Responder>;

export const always =
  (delivery: Delivery): Responder =>
  () =>
    delivery;
