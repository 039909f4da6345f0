import type { Imported } from './format.js';
import type { JsonMap } from './json.js';
import { ANSWERS_501 } from './mock-sources.js';
import type { Located } from './place.js';
import { type ResourceConfig, resource } from './schema/resource.js';
import { validate } from './validate.js';

// What a file of another format brings beside its mocks. These lists are all that it can ever set,
// so no importer can widen the listen address or the CORS origins, or choose where state is written.

/** These add to a mapping that includes the file. */
const ADDED_KEYS = ['hosts', 'statics'];
/** These apply only where the file is served by itself. */
const OWN_KEYS = [
  'name',
  'from',
  'to',
  'upstream',
  'rewrites',
  'delay',
  'rate-limit',
  'grpc',
  'mqtt',
];
const OWN_SETTINGS = ['tls', 'limits', 'seed'];
const STATE_SECTIONS = ['values', 'counters', 'lists'] as const;

const picked = (map: unknown, keys: readonly string[]): JsonMap =>
  Object.fromEntries(
    Object.entries(map ?? {}).filter(([key, one]) => keys.includes(key) && one !== undefined),
  );

export const mappingKeysOf = (mapping: Located<JsonMap> | undefined): JsonMap =>
  picked(mapping?.value, [...ADDED_KEYS, ...OWN_KEYS]);

export const settingsOf = ({ settings }: Imported): JsonMap =>
  picked(settings?.value, OWN_SETTINGS);

export const initialStateOf = ({ settings }: Imported): Record<string, JsonMap> =>
  picked(settings?.value.state, STATE_SECTIONS) as Record<string, JsonMap>;

/** What included files add to a mapping. Each of their other keys gets a warning. */
export function additionsOf(imports: Imported[]): Record<string, unknown[]> {
  const added: Record<string, unknown[]> = {};
  for (const imported of imports) {
    const { mapping, settings } = imported;
    for (const [key, given] of Object.entries(picked(mapping?.value, ADDED_KEYS)))
      added[key] = [...(added[key] ?? []), given].flat();
    const { name, from, ...own } = picked(mapping?.value, OWN_KEYS);
    const lost = Object.keys({ ...own, ...settingsOf(imported) }).map((key) => `"${key}"`);
    if (lost.length === 0) continue;
    const remedy = 'Set that in the config; "mockover import" shows how.';
    (mapping ?? settings)?.place.warn(`an included file cannot set ${lost.join(', ')}. ${remedy}`);
  }
  return added;
}

export type LoadedResource = Located<ResourceConfig> & { written?: JsonMap };

export const resourcesOf = ({ resources = [] }: Imported): LoadedResource[] =>
  resources.flatMap(({ value: written, place: given }) => {
    const place = given.asOrigin().excusing(ANSWERS_501);
    // One past repair keeps its path, for the routes that answer 501.
    const value =
      validate(resource, written, place) ?? resource.safeParse({ path: written.path }).data;
    return value ? [{ value, place, written }] : [];
  });
