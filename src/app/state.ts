import { initialStateOf } from '../config/imports.js';
import type { LoadedConfig } from '../config/load.js';
import type { Located } from '../config/place.js';
import type { Settings } from '../config/schema/config.js';
import { renderedAtLoad } from '../mocks/initial-data.js';
import type { Limits } from '../responses/kind.js';
import { Entry, keyOf } from '../state/entry.js';
import type { Store } from '../state/store.js';
import type { StateRules } from '../state/transaction.js';

const SECTIONS = [
  ['values', 'value'],
  ['counters', 'counter'],
  ['lists', 'list'],
] as const;

export async function compileStateRules(
  { value: config, place, imports }: LoadedConfig,
  limits: Limits,
): Promise<StateRules> {
  const imported = imports.flatMap((one) => {
    const at = one.settings?.place.asOrigin();
    return at
      ? [{ value: initialStateOf(one), place: at.excusing('It is left out of the state.') }]
      : [];
  });
  const initial = new Map<string, Entry>();
  // The config's own come last, and so win.
  for (const holder of [...imported, { value: config.state ?? {}, place: place.at('state') }]) {
    for (const [section, kind] of SECTIONS) {
      for (const [name, value] of Object.entries(holder.value[section] ?? {})) {
        const written = { value, place: holder.place.at(section, name) };
        const rendered = await renderedAtLoad(written, name, { seed: config.seed, limits });
        if (rendered !== undefined) initial.set(keyOf('', kind, name), Entry.of(rendered));
      }
    }
  }
  return { initial, maxKeys: limits.stateKeys, maxSize: limits.stateSize, now: () => Date.now() };
}

/** Joins the store to the file or the Redis that the config names, if it names one. */
export async function openStore(
  store: Store,
  { value, place }: Located<Settings>,
  warn: (text: string) => void,
): Promise<void> {
  const { file, redis, prefix = 'mockover' } = value.state ?? {};
  if (file) {
    const { openFile } = await import('../state/file-backing.js');
    await store.open((contents) => openFile(place.resolve(file), contents));
  } else if (redis) {
    const { openRedis } = await import('../state/redis-backing.js');
    await store.open(() => openRedis(redis, prefix, warn));
  }
}
