import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { call, post } from '../support/client.js';
import { folderWith, serve, upstream } from '../support/servers.js';

async function site(statics) {
  const folder = folderWith({
    'dist/index.html': '<h1>App</h1>',
    'dist/js/a b.js': 'run()',
    'dist/.env': 'canary',
    'dist/.git/config': 'canary',
    'dist-private/secret': 'canary',
    secret: 'canary',
  });
  symlinkSync(join(folder, 'secret'), join(folder, 'dist/link'));
  const mocks = [{ path: '/js/mocked.js', response: { raw: 'mocked' } }];
  return serve({ to: (await upstream()).url, statics: statics(join(folder, 'dist')), mocks });
}

test('a file in the folder is served, and anything else goes upstream', async () => {
  const { url } = await site((dir) => ({ '/app': dir }));
  const script = await call(`${url}/app/js/a%20b.js?v=1`);
  expect([script.text, script.servedBy]).toEqual(['run()', 'static']);
  expect(script.headers['content-type']).toContain('javascript');
  expect((await call(`${url}/app/`)).text).toBe('<h1>App</h1>');
  expect((await call(`${url}/app/missing.js`)).text).toBe('real');
  expect((await call(`${url}/application/index.html`)).text).toBe('real');
  expect((await post(`${url}/app/index.html`, '')).text).toBe('real');
});

test('a single-page app gets its index for pages, while its API calls are forwarded', async () => {
  const { url } = await site((dir) => [{ path: '/', dir, index: 'index.html' }]);
  const accepting = (Accept) => call(`${url}/users/7`, { headers: { Accept } });
  expect((await accepting('text/html,*/*')).text).toBe('<h1>App</h1>');
  expect((await accepting('application/json')).text).toBe('real');
  expect((await call(`${url}/js/mocked.js`)).text).toBe('mocked');
});

test.for([
  '/.env',
  '/%2eenv',
  '/.git/config',
  '/../secret',
  '/%2e%2e/secret',
  '/js%2F..%2F..%2Fsecret',
  '/js/..%5C..%5Csecret',
  '/../dist-private/secret',
  '/link',
  '/index.html%00',
])('%s is not served', async (path) => {
  const { url } = await site((dir) => ({ '/': dir }));
  expect((await call(url + path)).text).toBe('real');
});
