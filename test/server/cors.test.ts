import { describe, expect, test } from 'vitest';
import { call } from '../support/client.js';
import { freePort, serve, serveMocks, upstream } from '../support/servers.js';

const APP = 'http://localhost:5173';
const from = (Origin, headers = {}) => ({ headers: { Origin, ...headers } });
const preflight = (origin = APP, headers = {}) => ({
  method: 'OPTIONS',
  ...from(origin, { 'Access-Control-Request-Method': 'PATCH', ...headers }),
});
const grantOf = ({ headers }) => [
  headers['access-control-allow-origin'],
  headers['access-control-allow-credentials'],
  headers.vary,
];

describe('an allowed origin', () => {
  test.for([
    APP,
    'https://shop.localhost',
    'http://127.0.0.9:81',
    'http://[::1]:3',
    'https://app.test',
    'http://laptop.local:8080',
    'https://staging.example.com',
    'https://pr-12.preview.example.com',
  ])('%s is echoed with credentials, on the preflight and the answer', async (origin) => {
    const { url } = await serve({
      cors: { origins: ['https://Staging.example.com/', 'https://*.preview.example.com'] },
      mocks: [{ path: '/a', response: {} }],
    });
    expect(grantOf(await call(`${url}/a`, preflight(origin)))).toEqual([origin, 'true', 'Origin']);
    expect(grantOf(await call(`${url}/a`, from(origin)))).toEqual([origin, 'true', 'Origin']);
  });

  test('may be any with "*", and is still echoed', async () => {
    const { url } = await serve({ cors: { origins: '*' } });
    const answer = await call(url, from('https://example.org'));
    expect(answer.headers['access-control-allow-origin']).toBe('https://example.org');
  });

  test("may have the request's own host name", async () => {
    const { port } = await serve({ from: 'http://dev.example.com:0' });
    const answer = await call(`http://dev.example.com:${port}`, from('http://dev.example.com:81'));
    expect(answer.servedBy).toBe('strict');
  });

  test('can read the errors of the product and of mocks', async () => {
    const silent = await upstream(() => {});
    const { url } = await serve({
      upstream: { timeout: '50ms' },
      mocks: [
        { path: '/injected', response: { code: 503 } },
        { path: '/broken', response: { file: 'no-such-file' } },
        { path: '/down', response: { forward: { to: `http://127.0.0.1:${await freePort()}` } } },
        { path: '/slow', response: { forward: { to: silent.url } } },
      ],
    });
    const statuses = { none: 404, injected: 503, broken: 500, down: 502, slow: 504 };
    for (const [path, status] of Object.entries(statuses)) {
      const answer = await call(`${url}/${path}`, from(APP));
      expect([answer.status, ...grantOf(answer)]).toEqual([status, APP, 'true', 'Origin']);
    }
  });

  test('sees one grant, though the upstream or the mock sets its own', async () => {
    const theirs = { 'Access-Control-Allow-Origin': '*', Vary: 'Accept-Encoding' };
    const api = await upstream((_request, response) => response.writeHead(200, theirs).end());
    const { url } = await serve({
      to: api.url,
      mocks: [{ path: '/m', response: { headers: theirs } }],
    });
    for (const path of ['/m', '/real']) {
      expect(grantOf(await call(url + path, from(APP)))).toEqual([
        APP,
        'true',
        'Accept-Encoding, Origin',
      ]);
    }
  });

  test('is told each header that it may read, by name', async () => {
    const headers = { 'X-Total-Count': 42, 'Set-Cookie': 'a=1' };
    const { url } = await serveMocks({ path: '/', response: { headers } });
    expect((await call(url, from(APP))).headers['access-control-expose-headers']).toBe(
      'X-Total-Count, X-Mockover-Served-By, X-Mockover-Mock',
    );
  });
});

describe('a foreign caller gets 403, and the upstream sees nothing', () => {
  const UPGRADE = { Connection: 'Upgrade', Upgrade: 'websocket' };

  test.for([
    'https://example.org',
    'null',
    'http://localhost.example.com',
    'http://127.0.0.1.example.com',
  ])('for the origin %s', async (origin) => {
    const api = await upstream();
    const { url, notes } = await serve({ to: api.url });
    const asks = [
      from(origin),
      from(origin, UPGRADE),
      preflight(origin, { 'Access-Control-Request-Private-Network': 'true' }),
    ];
    for (const options of asks) {
      const answer = await call(url, options);
      expect(answer.status).toBe(403);
      expect(answer.json().message).toContain('"cors.origins"');
      expect(Object.keys(answer.headers).join()).not.toContain('access-control');
    }
    expect(notes()[0]).toContain(`--cors-origin ${origin}`);
    expect(api.sockets.size).toBe(0);
  });

  test('for a host that no mapping names', async () => {
    const api = await upstream();
    const { port } = await serve({ to: api.url });
    for (const headers of [{}, UPGRADE]) {
      const answer = await call(`http://rebound.example.org:${port}/`, { headers });
      expect([answer.status, answer.servedBy]).toEqual([403, 'error']);
      expect(answer.json().message).toContain('"hosts"');
    }
    expect(api.sockets.size).toBe(0);
  });

  test('for an image on its page, though a link from it and a local page both work', async () => {
    const api = await upstream();
    const { url } = await serve({ to: api.url });
    const embedded = (dest, Referer) =>
      call(url, { headers: { 'Sec-Fetch-Site': 'cross-site', 'Sec-Fetch-Dest': dest, Referer } });
    expect((await embedded('image', 'https://example.org/')).status).toBe(403);
    expect(api.seen).toEqual([]);
    expect((await embedded('document', 'https://example.org/')).status).toBe(200);
    expect((await embedded('image', 'http://127.0.0.1:5173/')).status).toBe(200);
  });
});

describe('a preflight', () => {
  test.for(['strict', 'fallback'])('gets exactly what it asks for in %s mode', async (mode) => {
    const api = await upstream();
    const { url } = await serve({ to: api.url, mode, mocks: [{ path: '/m', response: {} }] });
    const asked = {
      'Access-Control-Request-Headers': 'authorization, x-tenant',
      'Access-Control-Request-Private-Network': 'true',
    };
    for (const path of ['/m', '/other']) {
      const answer = await call(url + path, preflight(APP, asked));
      expect([answer.status, answer.servedBy]).toEqual([204, 'preflight']);
      expect(answer.headers).toMatchObject({
        'access-control-allow-methods': 'PATCH',
        'access-control-allow-headers': 'authorization, x-tenant',
        'access-control-allow-private-network': 'true',
      });
    }
    expect(api.seen).toEqual([]);
  });

  test('is free of injected delay and errors', async () => {
    const { url } = await serve({ delay: '1h', mocks: [{ path: '/*', response: { code: 500 } }] });
    expect((await call(url, preflight())).status).toBe(204);
  });

  test('yields to a mock that names OPTIONS', async () => {
    const { url } = await serveMocks({ method: 'OPTIONS', path: '/', response: { code: 418 } });
    expect((await call(url, preflight())).status).toBe(418);
  });

  test('is not any other OPTIONS request', async () => {
    const { url } = await serve({ to: (await upstream()).url });
    expect((await call(url, { method: 'OPTIONS', ...from(APP) })).text).toBe('real');
  });

  test('takes its code and headers from options-handling', async () => {
    const headers = { 'Access-Control-Allow-Origin': 'example.com', 'Access-Control-Max-Age': 5 };
    const { url } = await serve({ 'options-handling': { code: 200, headers } });
    const answer = await call(url, preflight());
    expect(answer.status).toBe(200);
    expect(answer.headers).toMatchObject({
      'access-control-allow-origin': 'example.com',
      'access-control-max-age': '5',
    });
  });

  test('goes upstream when options-handling is disabled', async () => {
    const { url } = await serve({
      to: (await upstream()).url,
      'options-handling': { disabled: true },
    });
    expect((await call(url, preflight())).servedBy).toBe('upstream');
  });
});

test('with "cors: false" the upstream sees the true origin and answers for itself', async () => {
  const api = await upstream((_request, response) =>
    response.writeHead(200, { 'Access-Control-Allow-Origin': '*' }).end(),
  );
  const { url } = await serve({ to: api.url, cors: false });
  const answer = await call(url, preflight('https://example.org'));
  expect(grantOf(answer)).toEqual(['*', undefined, undefined]);
  expect(api.seen[0].headers.origin).toBe('https://example.org');
});
