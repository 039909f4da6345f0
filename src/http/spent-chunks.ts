import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const SWEEP_EVERY = 4 * 1024 * 1024;

let streamed = 0;
let collect: ((options: { type: 'minor' }) => void) | undefined;

/** The collector is only handed to a context made while its flag is on. */
function exposeCollector(): typeof collect {
  setFlagsFromString('--expose-gc');
  const exposed = runInNewContext('globalThis.gc');
  if (!globalThis.gc) setFlagsFromString('--no-expose-gc');
  return exposed;
}

/**
 * Counts a chunk that has been passed on. Left alone, V8 lets some 50 MB of spent chunks pile up
 * before it looks at them, so a quick collection of young objects follows every few megabytes.
 */
export function countSpent(chunk: Buffer): void {
  streamed += chunk.length;
  if (streamed < SWEEP_EVERY) return;
  streamed = 0;
  collect ??= exposeCollector() ?? (() => {});
  collect({ type: 'minor' });
}
