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
  { value: config, place }: Located<Settings>,
  limits: Limits,
): Promise<StateRules> {
  const initial = new Map<string, Entry>();
  for (const [section, kind] of SECTIONS) {
    for (const [name, value] of Object.entries(config.state?.[section] ?? {})) {
      const written = { value, place: place.at('state', section, name) };
      const rendered = await renderedAtLoad(written, name, { seed: config.seed, limits });
      initial.set(keyOf('', kind, name), Entry.of(rendered));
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
