import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { onTestFinished, vi } from 'vitest';
import { folderWith } from './servers.js';

const BIN = fileURLToPath(new URL('../../bin/mockover.js', import.meta.url));

export function launch(args, { cwd = folderWith(), env = {}, nodeArgs = [] } = {}) {
  const child = spawn(process.execPath, [...nodeArgs, BIN, ...args], {
    cwd,
    env: { ...process.env, XDG_CONFIG_HOME: cwd, ...env },
  });
  const process_ = { child, out: '', err: '', ended: once(child, 'close') };
  child.stdout.on('data', (data) => {
    process_.out += data;
  });
  child.stderr.on('data', (data) => {
    process_.err += data;
  });
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await process_.ended;
  });
  return process_;
}

/** Runs the built command to its end. */
export async function mockover(args, options) {
  const running = launch(args, options);
  const [code] = await running.ended;
  return { code, out: running.out, err: running.err };
}

/** Starts the built command, and waits until it shows its first URL. */
export async function serving(args, { command = [], ...options } = {}) {
  const running = launch([command, '--no-admin', ...args].flat(), options);
  const url = await vi.waitFor(
    () => {
      const [found] = /https?:\/\/[\w.]+:\d+/.exec(running.out) ?? [];
      if (!found) throw new Error(`It has not started. ${running.err}`);
      return found;
    },
    { timeout: 20_000, interval: 20 },
  );
  return Object.assign(running, { url });
}
