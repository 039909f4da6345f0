import { formatAddress, type Protocol } from '../config/address.js';
import type { LoadedMapping } from '../config/load.js';
import type { MappingConfig } from '../config/schema/mapping.js';
import { randomFor } from '../fake/random.js';
import { compilePathRegex } from '../matching/path-pattern.js';
import { composer } from '../mocks/answer.js';
import type { MockSetting } from '../mocks/mock.js';
import type { CompileService, Service } from '../protocols/service.js';
import { Templates } from '../template/templates.js';

interface Entry {
  load(): Promise<CompileService>;
  /** The keys of a mapping that it takes, beside the common ones and its own. */
  takes: (keyof MappingConfig)[];
}

/** Every protocol that has a port to itself. Each is loaded when a mapping speaks it. */
const SERVICES: Record<Protocol, Entry> = {
  grpc: {
    load: async () => (await import('../protocols/grpc/grpc.js')).grpc,
    takes: ['to', 'upstream', 'rate-limit'],
  },
  mqtt: { load: async () => (await import('../protocols/mqtt/mqtt.js')).mqtt, takes: [] },
};

const COMMON = ['name', 'from', 'mode', 'hosts', 'delay', 'include'];

function check({ value, place }: LoadedMapping): void {
  const { protocol } = value.from;
  const given = Object.entries(value).flatMap(([key, one]) => (one === undefined ? [] : key));
  const takes = (key: string): boolean =>
    protocol
      ? [...COMMON, protocol, ...SERVICES[protocol].takes].includes(key)
      : !Object.hasOwn(SERVICES, key);
  for (const key of given.filter((one) => !takes(one))) {
    const fault = `"${key}" does not apply to ${formatAddress(value.from)}.`;
    const remedy = protocol ? 'Remove it.' : `Write "from: ${key}://…".`;
    place.at(key).error(`${fault} ${remedy}`, 'key');
  }
  if (value.to && takes('to') && value.to.protocol !== protocol) {
    const scheme = protocol ?? 'http';
    place
      .at('to')
      .error(`"to" must speak what "from" does. Start it with ${scheme}:// or ${scheme}s://.`);
  }
}

/** Nothing for a mapping that speaks HTTP. */
export async function compileService(
  mapping: LoadedMapping,
  name: string,
  setting: MockSetting,
): Promise<Service | undefined> {
  check(mapping);
  const { value, place } = mapping;
  if (!value.from.protocol) return undefined;
  const templating = { limit: setting.limits.templateOutput, seeded: setting.seed !== undefined };
  const compile = await SERVICES[value.from.protocol].load();
  return compile({
    ...setting,
    value,
    place,
    random: randomFor(setting.seed, name),
    templates: new Templates(templating),
    compose: composer({ ...setting, templating, pattern: compilePathRegex(/$^/) }),
  });
}
