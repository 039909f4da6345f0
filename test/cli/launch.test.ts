import { readdirSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { call, connectHttp2 } from '../support/client.js';
import { mockover, serving } from '../support/command.js';
import { caFile, caFolder, folderWith, upstream } from '../support/servers.js';

const MOCK = ['--port', '0', '--mock', '/a 201'];

test('compiled code is kept for the next start, and a damaged copy is replaced', async () => {
  const env = { XDG_CACHE_HOME: folderWith({ 'mockover/other': '' }) };
  const folder = join(env.XDG_CACHE_HOME, 'mockover');
  const kept = () =>
    readdirSync(folder)
      .filter((name) => /^code-.*[a-z]\d*$/.test(name))
      .map((name) => join(folder, name));
  await serving(MOCK, { env });
  await expect.poll(kept).toHaveLength(1);
  expect((await call(`${(await serving(MOCK, { env })).url}/a`)).status).toBe(201);

  truncateSync(kept()[0], 1000);
  expect((await call(`${(await serving(MOCK, { env })).url}/a`)).status).toBe(201);
  await expect.poll(() => statSync(kept()[0]).size).toBeGreaterThan(1000);
});

test('a plain config loads no package and none of the heavy parts of Node', async () => {
  const probe = `process.on('exit', () => console.log(JSON.stringify(
    [...Object.keys(require.cache), ...process.moduleLoadList].filter((one) =>
      /node_modules|^NativeModule (https|http2|tls|zlib|crypto|worker_threads)$/.test(one)))))`;
  const cwd = folderWith({
    'probe.cjs': probe,
    'mockover.yaml': '- {path: /a, response: {json: 1}}',
  });
  const { out } = await mockover(['check'], { cwd, nodeArgs: ['-r', './probe.cjs'] });
  expect(out).toMatch(/is valid.*\n\[\]\n$/);
});

test('what is loaded late works in the bundle: TLS both ways, HTTP/2 and packed answers', async () => {
  const packed = (_request, response) =>
    response
      .writeHead(200, { 'Content-Type': 'application/json', 'Content-Encoding': 'gzip' })
      .end(gzipSync('{"a":1}'));
  const api = await upstream(packed, { names: ['localhost'] });
  const mocks = [{ path: '/', response: { patch: { b: '{{len uuid}}' } } }];
  const mapping = { from: 'https://localhost:0', to: api.url, upstream: { ca: caFile() }, mocks };
  const cwd = folderWith({
    'mockover.json': JSON.stringify({ tls: { dir: caFolder() }, mappings: [mapping] }),
  });
  const { url } = await serving([], { cwd });
  expect((await connectHttp2(url).call('/')).json()).toEqual({ a: 1, b: 36 });
});
