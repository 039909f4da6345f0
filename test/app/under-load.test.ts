import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import http from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { call } from '../support/client.js';
import { folderWith, run, upstream } from '../support/servers.js';

const config = (to, version) => `mappings:
  - from: http://localhost:0
    to: ${to}
    mocks:
      - {path: /plain, response: {json: {version: ${version}}}}
      - {path: /slow, response: {delay: 5ms, template: "{{method}}"}}
      - {path: /counted, state: {increment: calls}, response: {template: "{{counter 'calls'}}"}}`;

const MOCKED = ['/plain', '/slow', '/counted'];

const openSockets = () =>
  process.getActiveResourcesInfo().filter((kind) => kind === 'TCPSocketWrap').length;

/** Keeps asking for each path, on kept and on new connections, and tallies the outcomes. */
function load(url, paths) {
  const agent = new http.Agent({ keepAlive: true });
  const tally = {};
  let isOn = true;
  const client = async (path, options) => {
    while (isOn) {
      const outcome = await call(url + path, options).then(
        ({ status, servedBy }) => `${path} ${status} ${servedBy}`,
        () => `${path} broken`,
      );
      tally[outcome] = (tally[outcome] ?? 0) + 1;
    }
  };
  const clients = paths.flatMap((path) => [client(path, { agent }), client(path)]);
  return {
    tally,
    async stop() {
      isOn = false;
      await Promise.all(clients);
      agent.destroy();
    },
  };
}

/** Drops the port and every connection at once, as a killed process does. */
async function kill({ server, sockets }) {
  server.close();
  for (const socket of sockets) socket.resetAndDestroy();
  await once(server, 'close');
}

test('100 reloads and 20 deaths of the upstream fail no mocked request and leak no socket', async () => {
  const api = await upstream((request, response) => {
    response.write('re');
    if (request.url !== '/endless') response.end('al');
  });
  const file = join(folderWith({ 'mockover.yaml': config(api.url, 0) }), 'mockover.yaml');
  const { app, url, events } = await run(file);
  const before = openSockets();
  const { tally, stop } = load(url, [...MOCKED, '/real', '/endless']);
  const another = async (outcome) => {
    const seen = tally[outcome] ?? 0;
    await expect.poll(() => tally[outcome] ?? 0, { interval: 1 }).toBeGreaterThan(seen);
  };

  for (let version = 1; version <= 100; version++) {
    writeFileSync(file, config(api.url, version));
    await Promise.all([app.reload(), another('/plain 200 mock')]);
    if (version % 5 > 0) continue;
    await another('/real 200 upstream');
    await kill(api);
    await another('/real 502 error');
    if (version < 100) await once(api.server.listen(api.port, '127.0.0.1'), 'listening');
  }
  await stop();

  expect([events.reloads, events.failures]).toEqual([100, []]);
  expect(
    Object.keys(tally)
      .filter((outcome) => MOCKED.includes(outcome.split(' ')[0]))
      .sort(),
  ).toEqual(['/counted 200 mock', '/plain 200 mock', '/slow 200 mock']);
  expect((await call(`${url}/plain`)).json()).toEqual({ version: 100 });
  expect(Number((await call(`${url}/counted`)).text)).toBe(tally['/counted 200 mock'] + 1);
  await expect.poll(openSockets).toBeLessThanOrEqual(before);
});
