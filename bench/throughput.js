import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { launchMockover, launchServer } from './launch.js';
import { PAYLOAD } from './payload.js';

// Many short rounds, since the speed of a shared machine drifts within seconds.
const ROUNDS = 11;

const routes = (count) =>
  Array.from({ length: count }, (_, n) => ({
    method: 'GET',
    path: `/api/r${n}/{id}`,
    // One body in full is enough, and keeps the config small.
    response: { json: n === count - 1 ? PAYLOAD : { n } },
  }));

const mocking = (count) => ({
  name: `mock, ${count.toLocaleString('en')} routes`,
  path: `/api/r${count - 1}/7`,
  launch: () => launchMockover({ mocks: routes(count) }),
});

const TEMPLATED = {
  method: 'GET',
  path: '/users/{id}',
  response: {
    json: {
      id: "{{pathParam 'id'}}",
      tab: "{{queryParam 'tab'}}",
      name: "{{faker 'person.fullName'}}",
      ...PAYLOAD,
    },
  },
};

const SCRIPTED = {
  method: 'GET',
  path: '/users/{id}',
  response: {
    script: `
      const id = Number(req.getPathParam('id'));
      res.setHeader('X-Tab', req.getQueryParam('tab'));
      res.setBody({ id, isEven: id % 2 === 0, ...${JSON.stringify(PAYLOAD)} });`,
  },
};

const casesFor = (upstream) => [
  { name: 'bare node:http', path: '/api/r9/7', launch: () => launchServer('bare') },
  mocking(10),
  mocking(1000),
  mocking(10_000),
  {
    name: 'templated mock',
    path: '/users/7?tab=orders',
    launch: () => launchMockover({ mocks: [...routes(10), TEMPLATED] }),
  },
  {
    name: 'small script',
    path: '/users/7?tab=orders',
    launch: () => launchMockover({ mocks: [...routes(10), SCRIPTED] }),
  },
  {
    name: 'passthrough',
    path: '/api/unmocked/7',
    launch: () => launchMockover({ to: upstream.url, mocks: routes(10) }),
  },
];

async function load(server, path, seconds) {
  const before = await server.usage();
  const args = ['-t1', '-c32', `-d${seconds}s`, server.url + path];
  const { stdout } = await promisify(execFile)('wrk', args).catch((error) => {
    throw error.code === 'ENOENT' ? new Error('The benchmark needs wrk on the PATH.') : error;
  });
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(`Requests failed:\n${stdout}`);
  const cpu = (await server.usage()).cpuMicroseconds - before.cpuMicroseconds;
  return {
    perSecond: Number(/Requests\/sec:\s+([\d.]+)/.exec(stdout)[1]),
    cpu: cpu / Number(/(\d+) requests in/.exec(stdout)[1]),
  };
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Each case beside bare node:http, in interleaved rounds. */
export async function throughput() {
  const upstream = await launchServer('upstream');
  const cases = [];
  for (const one of casesFor(upstream)) {
    const server = await one.launch();
    await load(server, one.path, 2);
    cases.push({ ...one, server, rounds: [] });
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const { server, path, rounds } of cases) rounds.push(await load(server, path, 1));
  }
  await Promise.all([upstream, ...cases.map(({ server }) => server)].map((one) => one.stop()));

  const bare = cases[0].rounds;
  return cases.map(({ name, rounds }) => ({
    case: name,
    'ratio to bare': median(rounds.map((one, at) => one.perSecond / bare[at].perSecond)).toFixed(2),
    'requests/s': Math.round(median(rounds.map((one) => one.perSecond))),
    'CPU µs/request': median(rounds.map((one) => one.cpu)).toFixed(1),
  }));
}
