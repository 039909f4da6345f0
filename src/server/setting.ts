import type { Settings } from '../config/schema/config.js';
import type { MockRequest } from '../http/request.js';
import type { Surroundings } from '../responses/kind.js';
import type { Connections } from '../upstream/connections.js';

/** What all the mappings of one config share. */
export interface ServerSetting {
  config: Settings;
  limits: Surroundings['limits'];
  /** The files whose change calls for a reload. */
  watched: Set<string>;
  connections: Connections;
  /** Tells this server's forwarded requests from those of any other. */
  instance: string;
}

const MEGABYTE = 1024 * 1024;

export const limitsOf = ({ limits }: Settings): Surroundings['limits'] => ({
  requestBody: limits?.['request-body'] ?? 10 * MEGABYTE,
  patchedBody: limits?.['patched-body'] ?? 64 * MEGABYTE,
  templateOutput: limits?.['template-output'] ?? 10 * MEGABYTE,
});

export const scenarioOf = (request: MockRequest, { config }: ServerSetting): string | undefined =>
  request.header('x-mockover-scenario') ?? config.scenario;
