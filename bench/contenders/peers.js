import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { PAYLOAD } from '../payload.js';
import { routesOf } from '../workloads.js';
import { node } from './own.js';

const CACHE = process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache');

/** Installs a package once, outside the project. Gives the folder that has it. */
function installed(name, version) {
  const prefix = join(CACHE, 'mockover-bench', `${name.replace('/', '-')}-${version}`);
  if (!existsSync(join(prefix, 'node_modules/.package-lock.json'))) {
    console.log(`Installing ${name} ${version} in ${prefix}`);
    const flags = ['--prefix', prefix, '--ignore-scripts', '--no-audit', '--no-fund', '--silent'];
    execFileSync('npm', ['install', ...flags, `${name}@${version}`], { stdio: 'inherit' });
  }
  return join(prefix, 'node_modules', name);
}

const writeJson = (file, value) => writeFileSync(file, JSON.stringify(value));

/** With its journal and its log off, and its upstream connections kept. */
const wiremock = {
  name: 'WireMock',
  isPeer: true,
  warmUp: 15,
  prepare(workload) {
    const { port, folder, templated, upstream } = workload;
    const headers = { 'Content-Type': 'application/json' };
    const mapping = (prefix, body, more) => ({
      request: { method: 'GET', urlPathTemplate: `${prefix}/{id}` },
      response: { headers, body: JSON.stringify(body), ...more },
    });
    // It tries the newest first, and the route that is called must be the last one tried.
    const mappings = routesOf(workload).map(({ prefix, body }, at) => ({
      ...mapping(prefix, body),
      priority: at + 1,
    }));
    if (templated) {
      const [id, tab] = ['{{request.path.id}}', '{{request.query.tab}}'];
      const body = { id, tab, name: "{{randomValue length=12 type='ALPHABETIC'}}", ...PAYLOAD };
      const transformers = ['response-template'];
      mappings.push({ ...mapping('/users', body, { transformers }), priority: 99 });
    }
    if (upstream) {
      const request = { method: 'ANY', urlPattern: '.*' };
      mappings.push({ priority: 100, request, response: { proxyBaseUrl: upstream } });
    }
    mkdirSync(join(folder, 'mappings'));
    writeJson(join(folder, 'mappings/all.json'), { mappings });
    return [
      ...[
        'java',
        '-jar',
        join(installed('wiremock', '3.13.2'), 'build/wiremock-standalone-3.13.2.jar'),
      ],
      ...['--port', String(port), '--bind-address', '127.0.0.1', '--no-request-journal'],
      ...['--disable-request-logging', '--disable-connection-reuse', 'false'],
    ];
  },
};

const mockttp = {
  name: 'Mockttp',
  isPeer: true,
  prepare(workload) {
    const plan = { ...workload, routes: routesOf(workload) };
    writeJson(join(workload.folder, 'plan.json'), plan);
    return node('../servers/mockttp.js', installed('mockttp', '4.7.0'));
  },
};

/** Its log cannot be turned off, so it goes to no file and no terminal. */
const mockoon = {
  name: 'Mockoon',
  isPeer: true,
  prepare(workload) {
    const { port, folder, templated, upstream } = workload;
    const cli = installed('@mockoon/cli', '9.9.0');
    const { BuildEnvironment } = createRequire(join(cli, 'package.json'))('@mockoon/commons');
    const environment = BuildEnvironment({ hasDefaultRoute: true, hasContentTypeHeader: true });
    const [blank] = environment.routes;
    const route = (prefix, value, disableTemplating) => {
      const body = JSON.stringify(value);
      const response = { ...blank.responses[0], uuid: randomUUID(), body, disableTemplating };
      const endpoint = `${prefix.slice(1)}/:id`;
      return { ...blank, uuid: randomUUID(), endpoint, responses: [response] };
    };
    const routes = routesOf(workload).map(({ prefix, body }) => route(prefix, body, true));
    if (templated) {
      const [id, tab] = ["{{urlParam 'id'}}", "{{queryParam 'tab'}}"];
      const body = { id, tab, name: "{{faker 'person.fullName'}}", ...PAYLOAD };
      routes.push(route('/users', body, false));
    }
    writeJson(join(folder, 'environment.json'), {
      ...environment,
      port,
      hostname: '127.0.0.1',
      routes,
      rootChildren: routes.map(({ uuid }) => ({ type: 'route', uuid })),
      proxyMode: upstream !== undefined,
      proxyHost: upstream ?? '',
    });
    const flags = ['--data', 'environment.json', '--disable-log-to-file'];
    return [process.execPath, join(cli, 'bin/run.js'), 'start', ...flags];
  },
};

export const PEERS = [wiremock, mockttp, mockoon];
