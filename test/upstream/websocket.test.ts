import { once } from 'node:events';
import { expect, test } from 'vitest';
import WebSocket from 'ws';
import { call, closed, dial } from '../support/client.js';
import { ca, caFile, rawUpstream, serve, upstream } from '../support/servers.js';
import { echoing, exchangeMessage } from '../support/websocket.js';

const HANDSHAKE =
  'GET /ws HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n';
const SWITCHED =
  'HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n';
const UPGRADE = { headers: { Connection: 'Upgrade', Upgrade: 'websocket' } };

test.for(['http', 'https'])('messages, subprotocol and close code pass over %s', async (scheme) => {
  const api = echoing(await upstream(undefined, { names: ['localhost'] }));
  const { url, events } = await serve({
    from: `${scheme}://localhost:0`,
    to: `${api.url}/base`,
    upstream: { ca: caFile() },
  });
  const client = new WebSocket(`${url}/chat?room=1`, ['v2'], {
    ca: ca(),
    origin: 'http://localhost:5173',
  });
  const large = Buffer.alloc(3e6, 7);
  expect((await exchangeMessage(client, large)).equals(large)).toBe(true);
  expect(client.protocol).toBe('v2');
  expect(api.handshakes[0].url).toBe('/base/chat?room=1');
  expect(api.handshakes[0].headers).toMatchObject({
    origin: api.url,
    host: `localhost:${api.port}`,
  });
  expect(events.exchanges.map(({ code, servedBy }) => [code, servedBy])).toEqual([
    [101, 'upstream'],
  ]);

  client.close(4001);
  expect((await once(client, 'close'))[0]).toBe(4001);
  await expect.poll(() => api.sockets.size).toBe(0);
});

test('bytes that come with the handshake are not lost', async () => {
  const api = await rawUpstream((socket, data) =>
    socket.write(data.includes('GET') ? `${SWITCHED}greeting ` : data),
  );
  const socket = await dial((await serve({ to: api.url })).port, `${HANDSHAKE}early`);
  await expect.poll(() => socket.text).toMatch(/^HTTP\/1.1 101 .*\r\n\r\ngreeting early$/s);
});

test.for([
  ['client', 'before', 'resetAndDestroy'],
  ['client', 'before', 'destroy'],
  ['client', 'after', 'resetAndDestroy'],
  ['client', 'after', 'destroy'],
  ['upstream', 'before', 'resetAndDestroy'],
  ['upstream', 'after', 'resetAndDestroy'],
  ['upstream', 'after', 'destroy'],
])('the %s leaving %s the 101 by %s closes the other side', async ([side, when, how]) => {
  let asked = false;
  const api = await rawUpstream((socket) => {
    asked = true;
    if (when === 'after') socket.write(SWITCHED);
  });
  const { url, port } = await serve({ to: api.url, mocks: [{ path: '/', response: {} }] });
  const client = await dial(port, HANDSHAKE);
  await expect.poll(() => asked && (when === 'before' || client.text.includes('101'))).toBe(true);

  const [server] = api.sockets;
  (side === 'client' ? client : server)[how]();
  await Promise.all([closed(client), closed(server)]);
  expect((await call(url)).status).toBe(200);
});

test('a refused handshake gives its status, and both sockets close', async () => {
  const api = await rawUpstream((socket) =>
    socket.write('HTTP/1.1 401 Unauthorized\r\nContent-Length: 6\r\n\r\nlog in'),
  );
  const client = await dial((await serve({ to: api.url })).port, HANDSHAKE);
  await closed(client);
  expect(client.text).toMatch(/^HTTP\/1.1 401 .*log in$/s);
  await expect.poll(() => api.sockets.size).toBe(0);
});

test('in strict mode it gets 404, and a reset then does no harm', async () => {
  const api = await upstream();
  const { url, port } = await serve({ to: api.url, mode: 'strict' });
  (await dial(port, HANDSHAKE)).resetAndDestroy();
  expect((await call(url, UPGRADE)).json().error).toBe('Not Mocked');
  expect(api.sockets.size).toBe(0);
});

test('a mock can refuse a handshake', async () => {
  const { url } = await serve({ mocks: [{ path: '/', response: { code: 503 } }] });
  expect((await call(url, UPGRADE)).status).toBe(503);
});
