// A contender's `prepare` writes its files for a workload, and gives its command.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stringify } from 'yaml';
import { PAYLOAD } from '../payload.js';
import { routesOf } from '../workloads.js';

export const node = (script, ...args) => [
  process.execPath,
  fileURLToPath(new URL(script, import.meta.url)),
  ...args.map(String),
];

export const bare = {
  name: 'bare node:http',
  prepare: ({ port }) => node('../servers/bare.js', port),
};

export const upstream = {
  name: 'the upstream',
  prepare: ({ port }) => node('../servers/upstream.js', port),
};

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

/** The built command, with its default settings. A workload may bring `mocks` in our own terms. */
export const mockover = {
  name: 'Mockover',
  prepare(workload) {
    const { port, folder, templated, upstream: to, mocks: own = [], logs } = workload;
    const mocks = routesOf(workload).map(({ prefix, body }) => ({
      method: 'GET',
      path: `${prefix}/{id}`,
      response: { json: body },
    }));
    mocks.push(...(templated ? [TEMPLATED] : []), ...own);
    const config = { mappings: [{ from: `http://localhost:${port}`, to, mocks }] };
    writeFileSync(join(folder, 'mockover.yaml'), stringify(config));
    return node('../../bin/mockover.js', '--admin-port', 0, ...(logs ? [] : ['--quiet']));
  },
};
