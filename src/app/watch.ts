import { existsSync, realpathSync } from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import { watch } from 'chokidar';
import { isInside } from '../config/containment.js';
import type { Inputs } from '../config/inputs.js';

export interface Watcher {
  close(): Promise<void>;
}

/** Editors save in several steps. One reload follows the last of them. */
const QUIET_TIME = 70;

const existingAncestor = (path: string): string =>
  existsSync(path) || dirname(path) === path ? path : existingAncestor(dirname(path));

/** What is being watched, as text, to tell whether that must change. */
export const fingerprint = ({ files, folders }: Inputs): string =>
  JSON.stringify([[...files].sort(), folders.map(({ path, glob }) => [path, glob])]);

/**
 * Calls `onChange` after any input is edited, added or deleted. It watches their folders, because
 * saving by rename replaces the file that a watch would hold on to.
 */
export async function watchInputs(
  { files: named, folders }: Inputs,
  poll: boolean,
  events: { onChange(): void; onError(error: unknown): void },
): Promise<Watcher> {
  const files = new Set([
    ...named,
    ...[...named].filter(existsSync).map((one) => realpathSync(one)),
  ]);
  const bases = [...[...files].map(dirname), ...folders.map(({ path }) => path)];
  const isInput = (path: string): boolean =>
    files.has(path) || folders.some((one) => one.matches(path));
  const leadsToInput = (path: string): boolean =>
    bases.some((base) => base === path || isInside(path, base)) ||
    folders.some(({ path: base, depth }) => {
      const steps = relative(base, path).split(sep);
      const isSkipped = (step: string): boolean => step === 'node_modules' || step.startsWith('.');
      return steps.length <= depth && !steps.some(isSkipped);
    });

  let timer: NodeJS.Timeout | undefined;
  const watcher = watch([...new Set(bases.map(existingAncestor))], {
    ignoreInitial: true,
    usePolling: poll,
    interval: 200,
    ignored: (path, stats) =>
      !!stats && !(stats.isDirectory() ? leadsToInput(path) : isInput(path)),
  });
  watcher.on('error', events.onError).on('all', (_event, path) => {
    if (!isInput(path)) return;
    clearTimeout(timer);
    timer = setTimeout(events.onChange, QUIET_TIME);
  });
  await new Promise<void>((resolve) => watcher.once('ready', resolve));
  return {
    close() {
      clearTimeout(timer);
      return watcher.close();
    },
  };
}
