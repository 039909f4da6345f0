import type { Settings } from '../config/schema/config.js';
import type { Ending } from '../http/ending.js';
import { Lifetime } from '../http/lifetime.js';
import type { MockRequest } from '../http/request.js';
import { type Scope, type ScopeLimits, Scopes } from '../mocks/scopes.js';
import type { Limits } from '../responses/kind.js';
import { type Call, rehearsalOf } from '../state/call.js';
import { Store } from '../state/store.js';
import type { StateRules } from '../state/transaction.js';
import { Connections } from '../upstream/connections.js';

/** What lasts as long as a server does, through all its reloads. */
export interface Runtime {
  /** Tells this server's forwarded requests from those of any other. */
  instance: string;
  connections: Connections;
  store: Store;
  scopes: Scopes;
  lifetime: Lifetime;
}

/** It holds nothing open until it is used. */
export const newRuntime = (): Runtime => ({
  instance: Math.random().toString(36).slice(2),
  connections: new Connections(),
  store: new Store(),
  scopes: new Scopes(),
  lifetime: new Lifetime(),
});

/** What all the mappings of one config share. */
export interface ServerSetting {
  runtime: Runtime;
  config: Settings;
  limits: Limits;
  stateRules: StateRules;
  /** The files whose change calls for a reload. */
  watched: Set<string>;
  /** Comes when a reload replaces this config, or the server closes. */
  retirement: Ending;
}

const MEGABYTE = 1024 * 1024;

export const limitsOf = ({ limits }: Settings): Limits => ({
  requestBody: limits?.['request-body'] ?? 10 * MEGABYTE,
  patchedBody: limits?.['patched-body'] ?? 64 * MEGABYTE,
  templateOutput: limits?.['template-output'] ?? 10 * MEGABYTE,
  stateKeys: limits?.['state-keys'] ?? 10_000,
  stateSize: limits?.['state-size'] ?? 50 * MEGABYTE,
  scriptTime: limits?.['script-time'] ?? 2000,
  scriptMemory: limits?.['script-memory'] ?? 64 * MEGABYTE,
  recordedBody: limits?.['recorded-body'] ?? 32 * MEGABYTE,
  upload: limits?.upload ?? 1024 * MEGABYTE,
});

export const scopeLimitsOf = ({ limits }: Settings): ScopeLimits => ({
  idle: limits?.['scope-idle'] ?? 3_600_000,
  journal: {
    entries: limits?.['journal-entries'] ?? 1000,
    body: limits?.['journal-body'] ?? MEGABYTE / 2,
    size: limits?.['journal-size'] ?? 32 * MEGABYTE,
  },
});

export const scopeOf = (request: MockRequest, { runtime }: ServerSetting): Scope =>
  runtime.scopes.get(request.scope);

export const scenarioOf = (request: MockRequest, setting: ServerSetting): string | undefined =>
  request.header('x-mockover-scenario') ??
  scopeOf(request, setting).activeScenario(setting.config.scenario);

/** A call that may look at the state of the request's scope, and changes nothing. */
export const peekAt = (request: MockRequest, { runtime, stateRules }: ServerSetting): Call => ({
  ...rehearsalOf(request),
  state: runtime.store.peek(stateRules, request.scope),
});
