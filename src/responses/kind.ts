import type { Located, Place } from '../config/place.js';
import type { MockConfig } from '../config/schema/mock.js';
import type { KindName, ResponseConfig } from '../config/schema/response.js';
import type { Ending } from '../http/ending.js';
import type { Exchange } from '../http/exchange.js';
import type { HeaderChanges } from '../http/headers.js';
import type { Lifetime } from '../http/lifetime.js';
import type { Soon } from '../http/soon.js';
import type { PathPattern } from '../matching/path-pattern.js';
import type { Call } from '../state/call.js';
import type { Work } from '../state/store.js';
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

/** How the mocks of a mapping differ when it speaks another protocol than HTTP. */
export interface Dialect {
  /** Reports what a mock asks for that the protocol has not. Gives a pattern if it has its own. */
  admit(mock: Located<MockConfig>): PathPattern | undefined;
  /** What makes an answer of that name here, where HTTP has `usual`. */
  kindFor(name: KindName, usual: Kind): Kind;
}

/** What a kind of answer may need of its mock and its mapping. */
export interface Surroundings {
  pattern: PathPattern;
  upstream: Upstream;
  limits: Limits;
  lifetime: Lifetime;
  /** The files whose change calls for a reload. */
  watched: Set<string>;
  dialect: Dialect | undefined;
  /** Comes when a reload replaces this config, or the server closes. */
  retirement: Ending;
  /** For deciding something more once an answer has begun. */
  transact<Result>(scope: string, work: Work<Result>): Soon<Result>;
}

export interface KindSetting extends Surroundings {
  response: ResponseConfig;
  /** Of the response. */
  place: Place;
  templates: Templates;
  /** Compiles a part of this answer, such as one message, as if it were a response. */
  compose(part: ResponseConfig, place: Place): Promise<Decide>;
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
