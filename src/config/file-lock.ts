import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { codeOf } from './user-error.js';

/** No write takes this long, so an older lock is that of a process whose id another now has. */
const STALE = 15_000;
/** For the moment between making the lock and writing the id into it. */
const UNSIGNED = 1000;

const held = new Set<string>();

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

function isAbandoned(lock: string): boolean {
  try {
    const [pid, age] = [Number(readFileSync(lock, 'utf8')), Date.now() - statSync(lock).mtimeMs];
    if (!pid) return age > UNSIGNED;
    // In a container, each start has the same id.
    return pid === process.pid ? !held.has(lock) : !isRunning(pid) || age > STALE;
  } catch {
    return false;
  }
}

/** Takes the right to replace a file, and gives the way to hand it back. Nothing if another has it. */
export function tryLock(file: string): (() => void) | undefined {
  const lock = `${file}.lock`;
  mkdirSync(dirname(file), { recursive: true });
  try {
    writeFileSync(lock, String(process.pid), { flag: 'wx' });
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
    if (!isAbandoned(lock)) return undefined;
    rmSync(lock, { force: true });
    return tryLock(file);
  }
  held.add(lock);
  return () => {
    held.delete(lock);
    rmSync(lock, { force: true });
  };
}
