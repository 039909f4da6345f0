import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import * as library from '../src/index.js';
import { call } from './support/client.js';
import { caFolder, folderWith, upstream } from './support/servers.js';

test('the library exports only what it means to keep', () => {
  expect(Object.keys(library).sort()).toEqual(['defineConfig', 'start']);
});

test('it starts from a file, with no admin port', async () => {
  const folder = folderWith({ 'a.yaml': 'mappings:\n  - {name: shop, from: "localhost:0"}' });
  const proxy = await library.start(pathToFileURL(join(folder, 'a.yaml')));
  onTestFinished(() => proxy.close());
  expect([proxy.mappings, proxy.adminUrl]).toEqual([[{ name: 'shop', url: proxy.url }], undefined]);
  expect((await call(proxy.url)).servedBy).toBe('strict');
});

test('a program that closes it prints nothing of ours, and ends by itself', async () => {
  const config = {
    admin: { port: 0 },
    tls: { dir: caFolder() },
    mappings: [{ from: '//localhost:0', to: (await upstream()).url }],
  };
  const script = `
    import { start } from '${new URL('../dist/index.js', import.meta.url)}';
    const proxy = await start(${JSON.stringify(config)});
    console.log(await (await fetch(proxy.url)).text());
    await proxy.close();`;
  const ran = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script]);
  expect(ran).toEqual({ stdout: 'real\n', stderr: '' });
});
