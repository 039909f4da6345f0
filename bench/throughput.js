import { bare, mockover, upstream } from './contenders/own.js';
import { median } from './figures.js';
import { launch } from './launch.js';
import { PAYLOAD } from './payload.js';
import { forwarding, mocking, templating } from './workloads.js';
import { wrk } from './wrk.js';

// Short rounds, since the speed of a shared machine drifts within seconds. Several starts, since
// two processes of one program can differ by a fifth for as long as they run.
const [STARTS, ROUNDS, SECONDS] = [3, 5, 2];

const script = `
  const id = Number(req.getPathParam('id'));
  res.setHeader('X-Tab', req.getQueryParam('tab'));
  res.setBody({ id, isEven: id % 2 === 0, ...${JSON.stringify(PAYLOAD)} });`;

const scripting = {
  name: 'Small script',
  routes: 10,
  mocks: [{ method: 'GET', path: '/users/{id}', response: { script } }],
  path: '/users/7?tab=orders',
};

/** A server that answers wrongly might well be fast. */
async function checkAnswer({ name }, server, { path, templated }) {
  const { total, id, tab } = await (await fetch(server.url + path)).json();
  if (total !== PAYLOAD.total || (templated && `${id} ${tab}` !== '7 orders')) {
    throw new Error(`${name} gives the wrong answer to ${path}.`);
  }
}

/** Starts the entrants, and loads them in turn, round after round. */
async function heat(runners) {
  const servers = [];
  for (const { contender, workload } of runners) {
    const server = await launch(contender, workload);
    await checkAnswer(contender, server, workload);
    await wrk(server, workload.path, contender.warmUp ?? 3);
    servers.push(server);
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, { contender, workload, rounds }] of runners.entries()) {
      rounds.push(await wrk(servers[at], workload.path, SECONDS));
      // A slow server still works on the requests that the load left behind.
      await checkAnswer(contender, servers[at], workload);
    }
  }
  await Promise.all(servers.map((server) => server.stop()));
}

/** Each entrant is held against the first. */
async function race(entrants) {
  const runners = entrants.map(([contender, workload]) => ({ contender, workload, rounds: [] }));
  for (let start = 0; start < STARTS; start++) await heat(runners);

  const yardstick = runners[0].rounds;
  return runners.map(({ contender, workload, rounds }) => ({
    case: workload.name,
    server: contender.name,
    ratio: median(rounds.map((one, at) => one.perSecond / yardstick[at].perSecond)).toFixed(3),
    'requests/s': Math.round(median(rounds.map((one) => one.perSecond))),
    'CPU µs/request': median(rounds.map((one) => one.cpu)).toFixed(1),
  }));
}

/** Each case beside bare node:http and the peers. */
export async function throughput(peers) {
  const api = await launch(upstream, { path: '/' });
  const cases = [
    [mocking(10), peers],
    [mocking(1000), peers],
    [mocking(10_000), []],
    [templating, peers],
    [forwarding(api.url), peers],
    [scripting, []],
  ];
  const rows = [];
  for (const [workload, others] of cases) {
    const yardstick = [bare, { ...workload, templated: false }];
    rows.push(...(await race([yardstick, ...[mockover, ...others].map((one) => [one, workload])])));
  }
  await api.stop();
  return rows;
}

/** What a line in a terminal for each request costs. */
export const logging = () =>
  race([
    [mockover, { ...mocking(10), name: 'With --quiet' }],
    [mockover, { ...mocking(10), name: 'Logging to a terminal', logs: true }],
  ]);
