import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { stringify } from 'yaml';

const folder = mkdtempSync(join(tmpdir(), 'mockover-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

const answers = (url) =>
  once(get(url, { agent: false }), 'response').then(
    ([response]) => response.resume(),
    () => false,
  );

async function launch(script, args, port) {
  const execArgv = ['--import', new URL('servers/probe.js', import.meta.url).href];
  const stdio = ['ignore', 'ignore', 'inherit', 'ipc'];
  const child = fork(new URL(script, import.meta.url), args, { execArgv, stdio });
  const url = `http://127.0.0.1:${port}`;
  while (!(await answers(url))) {
    if (child.exitCode !== null) throw new Error(`${script} did not start.`);
    await sleep(5);
  }
  return {
    url,
    async usage() {
      child.send('usage');
      return (await once(child, 'message'))[0];
    },
    async stop() {
      child.kill();
      await once(child, 'exit');
    },
  };
}

export async function launchServer(name) {
  const port = await freePort();
  return launch(`servers/${name}.js`, [String(port)], port);
}

/** The built command, with its default settings and `--quiet`. */
export async function launchMockover(mapping) {
  const port = await freePort();
  const file = join(folder, `${port}.yaml`);
  writeFileSync(file, stringify({ mappings: [{ from: `http://localhost:${port}`, ...mapping }] }));
  return launch('../bin/mockover.js', [file, '--quiet', '--admin-port', '0'], port);
}
