import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { frontEnd } from '../support/browser.js';
import { caFile, jsonAnswer, serve, upstream } from '../support/servers.js';
import { echoing } from '../support/websocket.js';

test('a page on another port makes credentialed, preflighted calls: one mocked, one real', async (context) => {
  const page = await frontEnd(context);
  const api = await upstream(jsonAnswer('"real"', { 'X-Total-Count': '7' }));
  const mocks = [{ path: '/cart', response: { json: 'mocked', headers: { 'X-Total-Count': 1 } } }];
  const { url, events } = await serve({ to: api.url, mocks });

  const answers = await page.evaluate(async (url) => {
    await cookieStore.set('session', 'abc');
    const ask = async (path) => {
      const headers = { Authorization: 'Bearer x', 'X-Tenant': 'a' };
      const answer = await fetch(url + path, { method: 'PATCH', credentials: 'include', headers });
      return [await answer.json(), answer.headers.get('X-Total-Count')];
    };
    return [await ask('/cart'), await ask('/users')];
  }, url);

  expect(answers).toEqual([
    ['mocked', '1'],
    ['real', '7'],
  ]);
  expect(events.exchanges.map(({ servedBy }) => servedBy)).toEqual([
    'preflight',
    'mock',
    'preflight',
    'upstream',
  ]);
  expect(api.seen[0].headers).toMatchObject({ cookie: 'session=abc', 'x-tenant': 'a' });
});

async function loginApi() {
  const handler = (request, response) => {
    if (request.url === '/login') {
      const cookie = 'session=abc; Domain=api.example.com; Path=/; Secure; HttpOnly; SameSite=None';
      response.writeHead(303, { 'Set-Cookie': cookie, Location: `${api.url}/welcome` }).end();
    } else if (request.headers.cookie !== 'session=abc') response.writeHead(401).end();
    else if (request.url === '/events') {
      response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write('data: tick\n\n');
    } else {
      const body = gzipSync('{"id":9007199254740993,"plan":"free"}');
      jsonAnswer(body, { 'Content-Encoding': 'gzip' })(request, response);
    }
  };
  const api = echoing(await upstream(handler, { names: ['localhost'] }));
  return api;
}

async function useTheApp(url) {
  const login = await fetch(`${url}/login`, { method: 'POST', credentials: 'include' });
  const me = await fetch(`${url}/me`, { credentials: 'include' });
  const first = (source) =>
    new Promise((resolve, reject) => {
      source.onopen = () => source.send?.('ping');
      source.onmessage = ({ data }) => resolve(data);
      source.onerror = () => reject(new Error(`${source.url} failed`));
    });
  return {
    login: [login.status, login.url],
    me: await me.text(),
    event: await first(new EventSource(`${url}/events`, { withCredentials: true })),
    message: await first(new WebSocket(`${url.replace('http', 'ws')}/socket`)),
  };
}

test.for(['http', 'https'])(
  'a cookie login over %s carries through a redirect, a patch, an event stream and a WebSocket',
  async (scheme, context) => {
    const page = await frontEnd(context, scheme);
    const api = await loginApi();
    const { url } = await serve({
      from: `${scheme}://localhost:0`,
      to: api.url,
      upstream: { ca: caFile() },
      mocks: [{ path: '/me', response: { patch: { plan: 'enterprise' } } }],
    });
    expect(await page.evaluate(useTheApp, url)).toEqual({
      login: [200, `${url}/welcome`],
      me: '{"id":9007199254740993,"plan":"enterprise"}',
      event: 'tick',
      message: 'ping',
    });
    expect(api.handshakes[0].headers.cookie).toBe('session=abc');
  },
);
