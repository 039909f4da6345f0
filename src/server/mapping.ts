import { placeholdersOf } from '../config/address.js';
import type { LoadedConfig, LoadedMapping } from '../config/load.js';
import type { MappingConfig } from '../config/schema/mapping.js';
import { uniqueNames } from '../mocks/ids.js';
import type { MockSetting } from '../mocks/mock.js';
import { compileBaseline } from '../mocks/table.js';
import { compileUpstream } from '../upstream/upstream.js';
import { createPipeline, type Parts } from './pipeline.js';
import { compileService } from './services.js';
import type { ServerSetting } from './setting.js';
import type { Step } from './step.js';
import { compileRewrites } from './steps/fallback.js';
import { compileStatics } from './steps/statics.js';

export interface Mapping extends Parts {
  name: string;
  handle: Step;
}

function check({ value: { from, to, mode, offline }, place }: LoadedMapping): void {
  const at = place.at('from');
  if (from.path || from.credentials) {
    at.error('"from" takes a scheme, a host and a port, and no more. For a path, use "rewrites".');
  }
  if (from.host === '0.0.0.0' || from.host === '[::]') {
    at.error(`"from" is the name that clients use. Write localhost, and set "listen: 0.0.0.0".`);
  }
  const placeholders = placeholdersOf(from.host);
  if (new Set(placeholders).size < placeholders.length) {
    at.error('a placeholder appears twice in this host. Rename one.');
  }
  if (mode === 'fallback' && !to) {
    place.at('mode').error('fallback mode needs an upstream. Add "to", or pass --to.');
  }
  if (offline && !to)
    place.at('offline').error('"offline" needs an upstream. Add "to", or pass --to.');
}

async function compileMapping(
  config: LoadedMapping,
  name: string,
  setting: ServerSetting,
  earlier: Mapping | undefined,
): Promise<Mapping> {
  check(config);
  const { limits, watched, stateRules, retirement } = setting;
  const { connections, instance, lifetime, store } = setting.runtime;
  const { proxy, seed } = setting.config;
  const hop = `${instance}.${Buffer.from(name).toString('base64url')}.`;
  const upstream = compileUpstream(config, { connections, proxy, hop });
  const mode = config.value.mode ?? (config.value.to ? 'fallback' : 'strict');
  const courseOf = compileRewrites(config, upstream);
  const forMocks: MockSetting = {
    upstream,
    limits,
    seed,
    watched,
    lifetime,
    stateRules,
    retirement,
    dialect: undefined,
    transact: (scope, work) => store.transact(stateRules, scope, work),
  };
  const service = await compileService(config, name, forMocks);
  const inDialect = { ...forMocks, dialect: service?.dialect };
  const parts: Parts = {
    config,
    upstream,
    mode,
    service,
    baseline: await compileBaseline(config, name, inDialect, earlier?.baseline),
    statics: compileStatics(config),
    courseOf,
  };
  return { ...parts, name, handle: await createPipeline(parts, setting) };
}

const derivedName = ({ from }: MappingConfig): string =>
  [...(from.host.match(/[\w.-]+/g) ?? []), from.port].filter(Boolean).join('-');

export async function compileMappings(
  { mappings }: LoadedConfig,
  setting: ServerSetting,
  earlier: Mapping[],
): Promise<Mapping[]> {
  const names = uniqueNames(mappings, 'name', derivedName);
  const compiled: Mapping[] = [];
  for (const [at, mapping] of mappings.entries()) {
    const name = names[at] as string;
    compiled.push(
      await compileMapping(
        mapping,
        name,
        setting,
        earlier.find((one) => one.name === name),
      ),
    );
  }
  return compiled;
}
