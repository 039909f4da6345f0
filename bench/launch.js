import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { get } from 'node:http';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const scratch = mkdtempSync(join(tmpdir(), 'mockover-bench-'));
const running = new Set();
process.on('SIGINT', () => process.exit(130));
process.on('exit', () => {
  for (const child of running) child.kill();
  rmSync(scratch, { recursive: true, force: true });
});

// Nothing else: NODE_EXTRA_CA_CERTS, for one, slows the start of the yardstick and flatters the rest.
const ENV = { PATH: process.env.PATH, HOME: scratch, TERM: 'xterm' };

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

const answers = (url) =>
  once(get(url, { agent: false }), 'response').then(
    ([response]) => response.resume().statusCode === 200,
    () => false,
  );

function usageOf(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ');
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  const bytesOf = (name) => 1024 * Number(new RegExp(`${name}:\\s*(\\d+)`).exec(status)[1]);
  return {
    // User and system time, in hundredths of a second.
    cpuMicroseconds: (Number(fields[11]) + Number(fields[12])) * 10_000,
    bytes: bytesOf('VmRSS'),
    peakBytes: bytesOf('VmHWM'),
  };
}

/** `script` gives a command a terminal of its own, and reads all that it prints. */
const inTerminal = (command) => [
  'script',
  '-qc',
  `exec ${command.map((word) => `'${word}'`).join(' ')}`,
  '/dev/null',
];

/** Starts a contender on a workload, and waits for the first 200 on the workload's path. */
export async function launch(contender, workload, env = {}) {
  const port = await freePort();
  const cwd = mkdtempSync(join(scratch, 'server-'));
  const command = await contender.prepare({ ...workload, port, folder: cwd });
  const [program, ...args] = workload.logs ? inTerminal(command) : command;
  const url = `http://127.0.0.1:${port}`;

  const began = performance.now();
  const stdio = ['ignore', 'ignore', contender.isPeer ? 'ignore' : 'inherit'];
  const child = spawn(program, args, { cwd, stdio, env: { ...ENV, ...env } });
  running.add(child);
  while (!(await answers(url + workload.path))) {
    const hasFailed = child.exitCode !== null || performance.now() - began > 60_000;
    if (hasFailed) throw new Error(`${contender.name} did not start: ${command.join(' ')}`);
    await sleep(3);
  }
  const milliseconds = performance.now() - began;

  const children = `/proc/${child.pid}/task/${child.pid}/children`;
  const pid = workload.logs ? Number(readFileSync(children, 'utf8')) : child.pid;
  return {
    contender,
    url,
    milliseconds,
    usage: () => usageOf(pid),
    async stop() {
      process.kill(pid);
      await once(child, 'exit');
      running.delete(child);
    },
  };
}
