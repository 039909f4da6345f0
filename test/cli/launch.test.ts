import { execFile } from 'node:child_process';
import { readdirSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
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

test('every lazy part of the command loads, without a warning', async () => {
  const launcher = fileURLToPath(new URL('../../dist/launch.cjs', import.meta.url));
  const program = `const { load } = require(${JSON.stringify(launcher)}).loadPart('rest');
    Promise.all(load.map((one) => one())).then((parts) => console.log(parts.length));`;
  const env = { ...process.env, NODE_DISABLE_COMPILE_CACHE: '1' };
  const { stdout, stderr } = await promisify(execFile)(process.execPath, ['-e', program], { env });
  expect(Number(stdout)).toBeGreaterThan(50);
  expect(stderr).toBe('');
});

test('a package that is only an ES module works in the command', async () => {
  const schema = { type: 'integer', minimum: 7, maximum: 7 };
  const responses = { 200: { description: '', content: { 'application/json': { schema } } } };
  const spec = { openapi: '3.0.0', paths: { '/a': { get: { responses } } } };
  const cwd = folderWith({ 'api.json': JSON.stringify(spec) });
  const { url } = await serving(['api.json', '--port', '0'], { cwd });
  expect((await call(`${url}/a`)).json()).toBe(7);
});
