import { setTimeout as sleep } from 'node:timers/promises';
import { bare, mockover } from './contenders/own.js';
import { MB, median } from './figures.js';
import { launch } from './launch.js';
import { mocking } from './workloads.js';

const ROUNDS = 11;

/** Starts the entrants in turn, round after round. Each is held against the first. */
async function race(entrants) {
  const results = entrants.map(() => []);
  // The first round fills the caches, and is not counted.
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [at, { contender, workload, env }] of entrants.entries()) {
      const server = await launch(contender, workload, env);
      await sleep(1500);
      if (round > 0) results[at].push({ time: server.milliseconds, memory: server.usage().bytes });
      await server.stop();
    }
  }
  const middle = (rounds, key) => median(rounds.map((one) => one[key]));
  const ratio = (rounds, key) => median(rounds.map((one, at) => one[key] / results[0][at][key]));
  return results.map((rounds, at) => ({
    server: entrants[at].name ?? entrants[at].contender.name,
    'first 200, ms': Math.round(middle(rounds, 'time')),
    'time ratio': ratio(rounds, 'time').toFixed(2),
    'idle memory, MB': Math.round(middle(rounds, 'memory') / MB),
    'memory ratio': ratio(rounds, 'memory').toFixed(2),
  }));
}

/** From the start of the process to its first 200, with ten mocks, and its memory once idle. */
export function startup(peers) {
  const workload = mocking(10);
  const uncached = { name: 'Mockover, no code cache', env: { NODE_DISABLE_COMPILE_CACHE: '1' } };
  return race([
    { contender: bare, workload },
    { contender: mockover, workload },
    { contender: mockover, workload, ...uncached },
    ...peers.map((contender) => ({ contender, workload })),
  ]);
}

/** The same for large configs, as ratios to the smaller. */
export const loading = () =>
  race(
    [mocking(1000), mocking(10_000)].map((workload) => ({
      name: workload.name,
      contender: mockover,
      workload,
    })),
  );
