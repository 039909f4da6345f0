import type { Socket } from 'node:net';
import type { Located } from '../config/place.js';
import type { MappingConfig } from '../config/schema/mapping.js';
import type { Exchange } from '../http/exchange.js';
import type { Soon } from '../http/soon.js';
import type { Dialect } from '../responses/kind.js';
import type { Stage } from './stage.js';

/** What a running service has of the server. */
export interface Host {
  /** Sends a call or a message the way of a request, through the journal and the mocks. */
  dispatch(exchange: Exchange): void;
}

export interface RunningService {
  /** A new connection. Any TLS is already taken off it. */
  accept(socket: Socket): void;
  /** Ends its timers, and its connections as soon as their single answers are sent. It may be called again. */
  close(): Soon<void>;
}

/** A mapping that speaks another protocol than HTTP, and has a port to itself. */
export interface Service {
  dialect: Dialect;
  /** The name of the protocol in a TLS handshake, if clients need one. */
  alpn?: string;
  /** Takes an exchange that no mock took. With false, it gets the 404 of strict mode. */
  unmocked(exchange: Exchange, mode: 'strict' | 'fallback'): Soon<boolean>;
  /** What `unmocked` does, as a sentence. */
  withoutMock(mode: 'strict' | 'fallback'): string;
  /** Nothing runs before this, since a config may be only checked. */
  open(host: Host): Soon<RunningService>;
}

export interface ServiceSetting extends Located<MappingConfig>, Stage {
  /** For what happens outside any request. */
  random: () => number;
}

/** Compiles a mapping's own settings for its protocol, and reports their mistakes. */
export type CompileService = (setting: ServiceSetting) => Promise<Service>;
