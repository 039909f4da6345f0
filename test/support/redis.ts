import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { needProgram } from './programs.js';
import { folderWith, freePort } from './servers.js';

/** A real Redis on a free port, until the test ends. */
export async function startRedis(context, wanted, password = '') {
  const program = needProgram(context, 'redis-server', 'valkey-server');
  const port = wanted ?? (await freePort());
  const args = [
    '--port',
    String(port),
    '--bind',
    '127.0.0.1',
    '--save',
    '',
    '--requirepass',
    password,
  ];
  const child = spawn(program, args, { cwd: folderWith() });
  const ended = once(child, 'close');
  const stop = async () => {
    child.kill('SIGKILL');
    await ended;
  };
  onTestFinished(stop);
  await new Promise((resolve, reject) => {
    child.stdout.on('data', (data) => /Ready to accept/i.test(data) && resolve());
    ended.then(() => reject(new Error('redis-server did not start.')));
  });
  return { port, url: `redis://127.0.0.1:${port}`, stop };
}
