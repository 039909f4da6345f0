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
