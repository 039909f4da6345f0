import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { curlCommand } from '../../src/dashboard/text/curl.js';
import { steered } from '../admin/support.js';
import { needProgram } from '../support/programs.js';
import { folderWith, upstream } from '../support/servers.js';

const SHELLISH = `'$(touch made)' "\`touch made\`" $HOME \\n %s !! ; & > made #`;
const post = (body, headers = {}) => ({ method: 'POST', body, headers });

const REQUESTS = {
  'a URL full of shell and glob syntax': { path: `/a/../{b,c}[1-2]/'$(id)'?x=\`id\`&y=*;"` },
  'a URL with a hash': { path: '/a#b' },
  'odd headers': { headers: { 'X-A': SHELLISH, 'X-B': '', 'X-C': `-\xe9\t${SHELLISH}` } },
  'a HEAD': { method: 'HEAD' },
  'a text with quotes and lines': post(`${SHELLISH}\n\\\né😀\n\n`, {
    'Content-Type': 'text/plain',
  }),
  'a body that names a file': post('@present'),
  'a body with control characters': { method: 'PUT', body: `-v\r\n\t\x1b1${SHELLISH}\n` },
  'every byte': post(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte))),
  'a body too long for an argument': post('long '.repeat(40_000)),
  'a packed body': { ...post(gzipSync('{}'), { 'Content-Encoding': 'gzip' }), unpacked: '{}' },
};

test.for(Object.keys(REQUESTS))('the curl command repeats %s', async (name, context) => {
  needProgram(context, 'curl');
  const { path = '/', unpacked, ...options } = REQUESTS[name];
  const api = await upstream();
  const { ask, admin } = await steered({ to: api.url });
  await ask(path, options);
  const [exchange] = (await admin('GET', '/requests')).json();

  const cwd = folderWith({ present: 'a file', 'copied.sh': curlCommand(exchange) });
  await promisify(execFile)('sh', ['copied.sh'], { cwd, env: { PATH: process.env.PATH } });

  expect(api.seen).toHaveLength(2);
  const [first, again] = api.seen;
  const {
    'content-encoding': _,
    'transfer-encoding': __,
    'content-length': ___,
    ...headers
  } = first.headers;
  expect(again).toMatchObject({ method: first.method, url: first.url, headers });
  expect(again.headers['content-type']).toBe(first.headers['content-type']);
  expect(again.headers['content-encoding']).toBeUndefined();
  expect(await again.body).toEqual(unpacked ? Buffer.from(unpacked) : await first.body);
  expect(readdirSync(cwd).sort()).toEqual(['copied.sh', 'present']);
});
