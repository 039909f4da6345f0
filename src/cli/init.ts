import { existsSync, writeFileSync } from 'node:fs';
import { parseAddress } from '../config/address.js';
import { configFileIn, DEFAULT_FROM } from '../config/load.js';
import { displayPath } from '../config/read-file.js';
import { UserError } from '../config/user-error.js';

const SCHEMA = 'node_modules/mockover/dist/schema.json';

const starter = (from: string, to: string | undefined): string => `mappings:
  - from: ${from} # point your app here
    ${to ? `to: ${to} # what no mock answers goes here` : '# to: https://api.example.com # the real API; without it, unmocked requests get 404'}
    mocks:
      - method: GET
        path: /hello
        response:
          json: {message: Hello from Mockover}

      # An error, after a wait.
      - method: POST
        path: /orders
        response: {code: 503, delay: 2s}

      # The real answer, with one field changed. This needs "to".
      # - path: /users/{id}
      #   response:
      #     patch: {plan: enterprise}
`;

export function init({ from = DEFAULT_FROM, to }: { from?: string; to?: string }): void {
  const existing = configFileIn(process.cwd());
  if (existing)
    throw new UserError(`${displayPath(existing)} already exists. Edit it, or move it away.`);
  for (const url of [from, to]) {
    if (url === undefined || parseAddress(url)) continue;
    throw new UserError(`"${url}" is no URL. Write one such as https://api.example.com.`);
  }
  const forEditors = existsSync(SCHEMA) ? `# yaml-language-server: $schema=${SCHEMA}\n` : '';
  writeFileSync('mockover.yaml', forEditors + starter(from, to), { flag: 'wx' });
  console.log(`Wrote mockover.yaml. Start "mockover", then try: curl ${from}/hello`);
}
