import { once } from 'node:events';
import { get } from 'node:http';
import { fileURLToPath } from 'node:url';
import { mockover, upstream } from './contenders/own.js';
import { MB } from './figures.js';
import { launch } from './launch.js';
import { forwarding, mocking } from './workloads.js';
import { wrk } from './wrk.js';

const MIX = fileURLToPath(new URL('mixed.lua', import.meta.url));
const STRETCH = 125_000;

const mocks = [
  {
    path: '/counted',
    state: { increment: 'calls' },
    response: { template: "{{counter 'calls'}}" },
  },
  { path: '/orders', body: { fields: { size: { gt: 0 } } }, response: { json: '{{body}}' } },
  { path: '/patched/{id}', response: { patch: { total: 0 } } },
  { path: '/slow/{id}', response: { delay: '1ms', raw: 'ok' } },
];

/** Memory over a million requests of seven kinds, most of them to a URL of their own. */
export async function memory() {
  const api = await launch(upstream, { path: '/' });
  const server = await launch(mockover, { ...forwarding(api.url), templated: true, mocks });
  const rows = [];
  for (let sent = 0; sent < 1_000_000; ) {
    sent += (await wrk(server, '/', 2, ['--script', MIX])).requests;
    if (sent < (rows.length + 1) * STRETCH) continue;
    rows.push({ requests: sent, 'memory, MB': Math.round(server.usage().bytes / MB) });
  }
  await Promise.all([server.stop(), api.stop()]);
  return rows;
}

/** Requests that all wait at once, each on a connection of its own. */
export async function delays() {
  const [count, delay] = [2000, 3000];
  const slow = { path: '/slow', response: { delay, raw: 'ok' } };
  const server = await launch(mockover, { ...mocking(10), mocks: [slow] });
  const ask = async () => {
    const began = performance.now();
    const [response] = await once(get(`${server.url}/slow`, { agent: false }), 'response');
    return (await response.toArray()).join('') === 'ok' ? [performance.now() - began] : [];
  };
  const asked = Array.from({ length: count }, () => ask().catch(() => []));
  const times = (await Promise.all(asked)).flat();
  const { peakBytes } = server.usage();
  await server.stop();
  return [
    {
      case: `${count} requests, each delayed ${delay} ms`,
      answered: times.length,
      'quickest, ms': Math.round(Math.min(...times)),
      'slowest, ms': Math.round(Math.max(...times)),
      'peak memory, MB': Math.round(peakBytes / MB),
    },
  ];
}
