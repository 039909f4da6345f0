import type { JsonMap } from '../../config/json.js';
import type { Timestamps } from '../../config/schema/resource.js';

/** The fields that an item gets when it is made or changed at `time`. */
export function stampsAt(config: Timestamps | undefined, time: number, isNew: boolean): JsonMap {
  if (!config) return {};
  const { created, updated, format } = config;
  const stamp = format === 'unix' ? Math.floor(time / 1000) : new Date(time).toISOString();
  return { ...(isNew && created && { [created]: stamp }), ...(updated && { [updated]: stamp }) };
}
