import { resolve } from 'node:path';
import type { Recipe } from '../app/prepare.js';
import { configFileIn } from '../config/load.js';
import { UserError } from '../config/user-error.js';
import type { Flags } from './apply-flags.js';
import { recipeOf } from './flags.js';

interface RecordFlags extends Flags {
  out: string;
  keep?: string[];
  redact?: string[];
}

/** The config that `record` serves. */
export function recordingOf(file: string | undefined, flags: RecordFlags): Recipe {
  const dir = resolve(flags.out);
  const own = configFileIn(dir);
  // With --to and no file, a config that happens to be in this folder has no part in it.
  const named =
    file ?? flags.config ?? (flags.to ? undefined : (own ?? configFileIn(process.cwd())));
  if (!named && !flags.to)
    throw new UserError('Name the API to record: mockover record --to https://api.example.com');
  const recipe = recipeOf(named, { ...flags, config: undefined }, { findsFile: false });
  const isOwn = named !== undefined && [own, dir].includes(resolve(named));
  return {
    ...recipe,
    async adjust(config, problems) {
      await recipe.adjust?.(config, problems);
      if (isOwn) config.value.watch = false;
      const forwarding = config.mappings.filter(({ value }) => value.to && !value.from.protocol);
      if (forwarding.length === 0)
        config.place.error('there is no upstream to record. Give a mapping a "to", or pass --to.');
      for (const mapping of forwarding) {
        mapping.value.mode = 'fallback';
        mapping.recording = { dir, keep: flags.keep, redact: flags.redact };
        // What was recorded before would answer in place of the real API.
        if (isOwn) mapping.mocks = [];
      }
    },
  };
}
