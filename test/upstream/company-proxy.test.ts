import net from 'node:net';
import { expect, test, vi } from 'vitest';
import WebSocket from 'ws';
import { proxyFor } from '../../src/upstream/company-proxy.js';
import { call } from '../support/client.js';
import { caFile, freePort, serve, upstream } from '../support/servers.js';
import { echoing, exchangeMessage } from '../support/websocket.js';

const LOGIN = `Basic ${btoa('me:hunter#2')}`;

/** A company proxy that wants a login. Whatever name it is asked for, it connects to loopback. */
async function company() {
  const tunnels = [];
  const proxy = await upstream((request, response) => {
    response
      .writeHead(request.headers['proxy-authorization'] === LOGIN ? 200 : 407)
      .end(request.url);
  });
  proxy.server.on('connect', (request, socket) => {
    if (request.headers['proxy-authorization'] !== LOGIN)
      return socket.end('HTTP/1.1 407 Who\r\n\r\n');
    tunnels.push(request.url);
    const far = net.connect(Number(request.url.split(':').at(-1)), '127.0.0.1', () => {
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      socket.pipe(far).pipe(socket);
    });
    far.on('error', () => socket.destroy());
  });
  return { ...proxy, tunnels, withLogin: proxy.url.replace('//', '//me:hunter%232@') };
}

function useEnvironment(variables) {
  for (const name of ['http_proxy', 'https_proxy', 'all_proxy', 'no_proxy']) {
    vi.stubEnv(name, undefined).stubEnv(name.toUpperCase(), variables[name.toUpperCase()]);
  }
}

test('HTTPS and WebSocket traffic go through HTTPS_PROXY, and its login goes no further', async () => {
  const [proxy, api] = [
    await company(),
    echoing(await upstream(undefined, { names: ['api.corp.test'] })),
  ];
  useEnvironment({ HTTPS_PROXY: proxy.withLogin, NO_PROXY: 'localhost' });
  const { url } = await serve({
    to: `https://api.corp.test:${api.port}`,
    upstream: { ca: caFile() },
  });

  expect([(await call(`${url}/a/../b`)).text, (await call(url)).text]).toEqual(['real', 'real']);
  expect(String(await exchangeMessage(new WebSocket(url), 'hi'))).toBe('hi');
  expect(proxy.tunnels).toEqual(Array(2).fill(`api.corp.test:${api.port}`));
  expect(api.seen[0].url).toBe('/a/../b');
  expect([...api.seen, ...api.handshakes].flatMap((one) => one.rawHeaders)).not.toContain(LOGIN);
});

test('the certificate is still verified through the tunnel', async () => {
  const [proxy, api] = [await company(), await upstream(undefined, { names: ['localhost'] })];
  const { url } = await serve({ to: api.url }, { proxy: proxy.withLogin });
  expect((await call(url)).json().message).toMatch(/through the proxy .* not trusted/);
});

test('plain HTTP names its whole URL to the proxy', async () => {
  const proxy = await company();
  const { url } = await serve({ to: 'http://api.corp.test/base' }, { proxy: proxy.withLogin });
  expect((await call(`${url}/a?b`)).text).toBe('http://api.corp.test/base/a?b');
});

test.for(['http', 'https'])(
  'a refusal or a dead proxy is a 502 without the password, for %s',
  async (scheme) => {
    const to = `${scheme}://api.corp.test`;
    const wrong = await serve(
      { to },
      { proxy: (await company()).url.replace('//', '//me:guess@') },
    );
    const refused = await call(wrong.url);
    expect([refused.status, refused.text]).toEqual([502, expect.stringContaining('answered 407')]);

    const dead = await serve({ to }, { proxy: `http://me:guess@127.0.0.1:${await freePort()}` });
    const failed = await call(dead.url);
    expect(failed.json().message).toMatch(/^The proxy .* refused the connection .* Check "proxy"/);
    expect(refused.text + failed.text + wrong.notes() + dead.notes()).not.toContain('guess');
  },
);

test('NO_PROXY is matched against the target, and loopback goes direct', () => {
  useEnvironment({ HTTPS_PROXY: 'http://proxy.corp.test:8080', NO_PROXY: '.intra.test' });
  const via = (hostname, setting) =>
    proxyFor({ hostname, origin: `https://${hostname}` }, setting)?.host;
  expect(via('api.example.com')).toBe('proxy.corp.test:8080');
  expect([via('api.intra.test'), via('localhost'), via('api.example.com', false)]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
  expect([via('localhost', 'http://far.test'), via('api.intra.test', 'http://far.test')]).toEqual([
    undefined,
    'far.test',
  ]);
});
