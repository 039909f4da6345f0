import type { Place } from '../config/place.js';
import type { ResponseConfig } from '../config/schema/response.js';
import type { Exchange } from '../http/exchange.js';
import type { HeaderChanges } from '../http/headers.js';
import type { Lifetime } from '../http/lifetime.js';
import type { Soon } from '../http/soon.js';
import type { PathPattern } from '../matching/path-pattern.js';
import type { Call } from '../state/call.js';
import type { Templates } from '../template/templates.js';
import type { Upstream } from '../upstream/upstream.js';

/** The `code` and `headers` that a response itself names. */
export interface Overlay {
  code: number | undefined;
  changes: HeaderChanges;
}

/** Sends an answer that is already decided. */
export type Delivery = (exchange: Exchange) => Soon<void>;

/** Decides an answer. Nothing is sent yet, so a failure here can still become a clean 500. */
export type Responder = (call: Call, own: Overlay) => Soon<Delivery>;

/** In bytes and milliseconds. */
export type Limits = Record<
  | 'requestBody'
  | 'patchedBody'
  | 'templateOutput'
  | 'stateKeys'
  | 'stateSize'
  | 'scriptTime'
  | 'scriptMemory'
  | 'recordedBody'
  | 'upload',
  number
>;

/** Decides how a mock answers a call. */
export type Decide = (call: Call) => Soon<Delivery>;

/** What a kind of answer may need of its mock and its mapping. */
export interface Surroundings {
  pattern: PathPattern;
  upstream: Upstream;
  limits: Limits;
  lifetime: Lifetime;
  /** The files whose change calls for a reload. */
  watched: Set<string>;
}

export interface KindSetting extends Surroundings {
  response: ResponseConfig;
  /** Of the response. */
  place: Place;
  templates: Templates;
}

/** Compiles a response of one kind, and reports its mistakes. */
export type Kind = (setting: KindSetting) => Soon<Responder>;

/** For an answer that depends on nothing else, and so is prepared once unless its headers vary. */
export function always(prepare: (own: Overlay) => Delivery): Responder {
  let last: { own: Overlay; delivery: Delivery } | undefined;
  return (_, own) => {
    if (last?.own !== own) last = { own, delivery: prepare(own) };
    return last.delivery;
  };
}
