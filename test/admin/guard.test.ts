import { expect, test } from 'vitest';
import { call } from '../support/client.js';
import { serve } from '../support/servers.js';

async function admin(config = {}, settings = {}) {
  const { app } = await serve({}, { admin: { port: 0, ...config }, ...settings });
  return (headers) => call(`${app.adminUrl}/health`, { headers });
}

test('a foreign Host is refused, and so is any other origin, even a local one', async () => {
  const health = await admin({ origins: 'http://tools.test' });
  expect((await health()).json()).toEqual({ status: 'ok' });
  expect((await health({ Host: 'rebound.example.org' })).status).toBe(403);
  expect((await health({ Origin: 'http://localhost:5173' })).status).toBe(403);
  expect((await health({ Origin: 'http://tools.test' })).status).toBe(200);
});

test('beyond loopback it takes the token', async () => {
  const health = await admin({ token: 'sesame' }, { listen: '0.0.0.0' });
  const as = async (Authorization) => (await health({ Host: 'box:4290', Authorization })).status;
  expect([await as(''), await as('Bearer wrong'), await as('Bearer sesame')]).toEqual([
    401, 401, 200,
  ]);
});

test('when its default port is taken, another is used', async () => {
  const servers = [await serve({}, { admin: true }), await serve({}, { admin: true })];
  expect(servers[0].app.adminUrl).not.toBe(servers[1].app.adminUrl);
});

test('a page that may not call it changes nothing, and only a listed one may read it', async () => {
  const { app, url } = await serve(
    { cors: { origins: '*' } },
    { admin: { port: 0, token: 'sesame', origins: 'http://tools.test' } },
  );
  const Authorization = 'Bearer sesame';
  const add = (headers) =>
    call(`${app.adminUrl}/mocks`, {
      method: 'POST',
      headers,
      body: '{"path": "/", "response": {}}',
    });
  const refused = [
    await add({ Authorization, Origin: 'https://example.org' }),
    await add({ Authorization, Origin: 'null' }),
    await add({}),
  ];
  expect(
    refused.map(({ status, headers }) => [status, headers['access-control-allow-origin']]),
  ).toEqual([
    [403, undefined],
    [403, undefined],
    [401, undefined],
  ]);
  expect((await call(url)).status).toBe(404);

  const Origin = 'http://tools.test';
  const preflight = await call(`${app.adminUrl}/mocks`, {
    method: 'OPTIONS',
    headers: { Origin, 'Access-Control-Request-Method': 'POST' },
  });
  expect([
    preflight.status,
    (await add({ Authorization, Origin })).headers['access-control-allow-origin'],
  ]).toEqual([204, Origin]);
  const unguarded = ['/requests.har', '/assets/../mocks', '/assets/..%2findex.js'].map(
    async (path) => (await call(app.adminUrl + path)).status,
  );
  expect(await Promise.all(unguarded)).toEqual([401, 404, 404]);
});
