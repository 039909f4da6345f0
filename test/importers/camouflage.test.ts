import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { isCamouflage, isCamouflageConfig } from '../../src/importers/camouflage/recognise.js';
import { call, post } from '../support/client.js';
import { folderWith, run } from '../support/servers.js';
import { MOCKS, PLAIN, reply, status } from './camouflage-support.js';
import { serveForeign, serveImported, translate } from './support.js';

/** Files that each answer with their own name. */
const named = (...names) =>
  Object.fromEntries(names.map((name) => [`mocks/${name}.mock`, reply(name, PLAIN)]));

const routesOf = ({ mocks }) => mocks.map(({ method, path }) => `${method} ${path}`);

test('its folders and configs are recognised, and no others', () => {
  const isIt = (files) => isCamouflage(folderWith(files), true);
  expect(isIt({ 'a/b/GET.mock': '' })).toBe(true);
  expect(isIt({ 'config.yml': 'protocols: {http: {mocks_dir: x}}' })).toBe(true);
  expect(isIt({ 'a.yml': '', 'user.mock': '' })).toBe(false);
  expect(isIt({ 'node_modules/a/GET.mock': '' })).toBe(false);
  expect(isIt({ 'mockover.yaml': '', 'a/GET.mock': '' })).toBe(false);
  expect(isCamouflageConfig({ protocols: { http: { port: 1 } } })).toBe(true);
  expect(isCamouflageConfig({ mocksDir: './mocks' })).toBe(true);
  for (const other of [null, [], { protocols: ['http'] }, { protocols: { http: {} }, mocks: [] }])
    expect(isCamouflageConfig(other)).toBe(false);
});

describe('folders', () => {
  test('become paths, and file names methods', async () => {
    const files = named('GET', 'a/post', 'a/__/b/__/PUT', 'b/{id}/GET', '.well-known/x/GET');
    expect(routesOf(await translate(files, MOCKS)).sort()).toEqual([
      'GET /',
      'GET /.well-known/x',
      'GET /b/{id}',
      'POST /a',
      'PUT /a/{any}/b/{any4}',
    ]);
  });

  test('a project without a config is read from its usual folders', async () => {
    const files = { ...named('a/GET'), 'ws_mocks/b/message.mock': '{"self": "hi"}' };
    const { mocks } = await translate(files, { entry: '.' });
    expect(mocks.map(({ path }) => path)).toEqual(['/a', '/b']);
  });

  test('one file keeps its path below "mocks"', async () => {
    expect(routesOf(await translate(named('a/__/GET', 'b/GET')))).toEqual(['GET /a/{any}']);
  });

  test('a file that is named for no method is reported', async () => {
    const { mocks, warnings } = await translate(named('a/GET', 'a/GET copy'), MOCKS);
    expect(mocks).toHaveLength(1);
    expect(warnings).toEqual([expect.stringMatching(/^GET copy.mock.* not named for a method/)]);
  });

  test('a new file is served without a restart', async () => {
    const folder = folderWith(named('a/GET'));
    const adjust = ({ mappings: [{ value }] }) => Object.assign(value.from, { port: 0 });
    const { url } = await run(join(folder, 'mocks'), { watch: true }, { adjust });
    mkdirSync(join(folder, 'mocks/b'));
    writeFileSync(join(folder, 'mocks/b/GET.mock'), status(202));
    await vi.waitFor(async () => expect((await call(`${url}/b`)).status).toBe(202), 10_000);
  });

  test('a folder can be included', async () => {
    const config = 'mappings: [{from: "http://localhost:0", include: mocks}]';
    const { url } = await serveForeign({ 'mockover.yaml': config, ...named('a/GET') });
    expect((await call(`${url}/a`)).text).toBe('a/GET');
  });
});

describe.for([serveForeign, serveImported])('way %#', (serve) => {
  test('"__" takes one segment, and the rest is real', async () => {
    const { url } = await serve(named('cups/__/GET', 'cups/mine/GET', 'cups/__/POST'), MOCKS);
    expect((await call(`${url}/cups/7?a=1`)).text).toBe('cups/__/GET');
    expect((await call(`${url}/cups/mine/`)).text).toBe('cups/mine/GET');
    expect((await post(`${url}/cups/mine`)).text).toBe('cups/__/POST');
    for (const path of ['/cups', '/cups/7/lid']) expect((await call(url + path)).text).toBe('real');
  });

  test('the leftmost name wins, and "__/GET.mock" takes what is left', async () => {
    const { url } = await serve(named('a/__/__/GET', '__/b/c/GET', '__/GET', '__/PUT'), MOCKS);
    expect((await call(`${url}/a/b/c`)).text).toBe('a/__/__/GET');
    expect((await call(`${url}/x/b/c`)).text).toBe('__/b/c/GET');
    expect((await call(`${url}/x`, { method: 'PUT' })).text).toBe('__/PUT');
    for (const path of ['/', '/x', '/x/y/z/w'])
      expect((await post(url + path)).text).toBe('__/GET');
  });

  test('HEAD.mock comes before GET.mock', async () => {
    const { url } = await serve({ ...named('a/GET'), 'mocks/a/HEAD.mock': status(204) }, MOCKS);
    expect((await call(`${url}/a`, { method: 'HEAD' })).status).toBe(204);
    expect((await call(`${url}/a`)).status).toBe(200);
  });

  test('odd names of folders are literal', async () => {
    const { url } = await serve(named(':id/GET', 'a b/GET', 'a%20c/GET', 'é/GET'), MOCKS);
    const paths = ['/:id', '/7', '/a%20b', '/a%20c', '/%C3%A9'];
    const texts = await Promise.all(paths.map(async (path) => (await call(url + path)).text));
    expect(texts).toEqual([':id/GET', 'real', 'a b/GET', 'a%20c/GET', 'é/GET']);
  });
});

describe('a project', () => {
  const files = { 'http/a/GET.mock': reply('{}'), 'sockets/b/message.mock': '{"self": "hi"}' };
  const http = { enable: true, mocks_dir: './http', port: 9001 };

  test.for(['config.yml', '.'])('has a mapping for each server, by way of %s', async (entry) => {
    const protocols = {
      http,
      https: { enable: true, port: 9002 },
      http2: { enable: false, port: 9003 },
      ws: { enable: true, mocks_dir: './sockets', port: 9004 },
    };
    const yaml = { 'config.yml': { protocols }, ...files };
    const { config, warnings } = await translate(yaml, { entry });
    expect(config.mappings.map(({ from, mocks }) => [from, mocks[0].path])).toEqual([
      ['http://localhost:9001', '/a'],
      ['https://localhost:9002', '/a'],
      ['http://localhost:9004', '/b'],
    ]);
    expect(warnings).toEqual([]);
  });

  test("the rewrite's config.json is read", async () => {
    const project = { mocksDir: './http', http: { enable: true, port: 9005 } };
    const { config } = await translate({ 'config.json': project, ...files });
    expect(config.mappings).toMatchObject([
      { from: 'http://localhost:9005', mocks: [{ path: '/a' }] },
    ]);
  });

  test('what is not taken from its config is reported', async () => {
    const project = {
      protocols: { http, grpc: { enable: true }, thrift: { enable: false } },
      origins: ['http://localhost:5173', 'https://shop.example.com'],
      cache: { enable: true },
      validation: { enable: true },
      ext_helpers: 'helpers.json',
      colour: 'green',
    };
    const { yaml, warnings } = await translate({ 'config.yml': project, ...files });
    const wanted = ['grpc', '--cors-origin', 'cached', 'validated', 'custom helpers', '"colour"'];
    for (const word of wanted) expect(warnings).toContainEqual(expect.stringContaining(word));
    expect(warnings).toHaveLength(wanted.length);
    expect(yaml).not.toContain('shop.example.com');
  });

  test('a missing folder and a bad port are reported', async () => {
    const protocols = { http: { mocks_dir: './nowhere', port: 'high' } };
    const { config, warnings } = await translate({ 'config.yml': { protocols } });
    expect(config.mappings[0].from).toBe('http://localhost:8080');
    expect(warnings.join()).toMatch(/nowhere does not exist.*8080 is used/);
  });
});
