import { expect, test } from 'vitest';
import { call, post } from '../support/client.js';
import { caFile, rawUpstream, serve, upstream } from '../support/servers.js';

const answer = (text, headers = '') =>
  `HTTP/1.1 200 OK\r\n${headers}Content-Length: ${text.length}\r\n\r\n${text}`;

/** An upstream that never closes a connection itself. `used` has the socket of each request. */
async function answering(headers) {
  const used = [];
  const api = await rawUpstream((socket) => {
    used.push(socket);
    socket.write(answer('real', headers));
  });
  return { ...api, used, ...(await serve({ to: api.url })) };
}

test('requests in a row share one connection, which ends with the server', async () => {
  const { url, used, sockets, app } = await answering();
  for (let n = 0; n < 20; n++) expect((await call(url)).text).toBe('real');
  expect(new Set(used).size).toBe(1);
  await app.close();
  await expect.poll(() => sockets.size).toBe(0);
});

test('requests side by side each get their own answer, and reuse the connections', async () => {
  const waiting = [];
  const api = await upstream((request, response) => {
    if (waiting.push(() => response.end(request.url)) < 20) return;
    for (const end of waiting.splice(0).reverse()) end();
  });
  const { url } = await serve({ to: api.url });
  for (const round of [1, 2, 3]) {
    const paths = Array.from({ length: 20 }, (_, n) => `/${round}/${n}`);
    const answers = await Promise.all(paths.map((path) => call(url + path)));
    expect(answers.map(({ text }) => text)).toEqual(paths);
  }
  expect(new Set(api.seen.map(({ socket }) => socket)).size).toBe(20);
});

test("two upstreams on one host never get each other's requests", async () => {
  const named = (name) => upstream((_request, response) => response.end(name));
  const [first, second] = [await named('first'), await named('second')];
  const mocks = [{ path: '/second', response: { forward: { to: second.url } } }];
  const { url } = await serve({ to: first.url, mocks });
  for (const name of ['first', 'second', 'first', 'second']) {
    expect((await call(`${url}/${name}`)).text).toBe(name);
  }
});

test.for(['Connection: close', 'Keep-Alive: timeout=1', 'Keep-Alive: max=9, timeout=0'])(
  'a connection is not used again after "%s"',
  async (header) => {
    const { url, used, sockets } = await answering(`${header}\r\n`);
    await call(url);
    await call(url);
    expect(new Set(used).size).toBe(2);
    await expect.poll(() => sockets.size).toBe(0);
  },
);

test('an idle connection is closed by the time that the upstream names', async () => {
  const { url, sockets } = await answering('Keep-Alive: timeout=2\r\n');
  await call(url);
  await expect.poll(() => sockets.size, { timeout: 8000 }).toBe(0);
});

test.for([
  ['ended', (socket) => socket.end()],
  ['sent an answer that nobody asked for', (socket) => socket.write(answer('stray'))],
  ['sent half of one', (socket) => socket.write('HTTP/1.1 408')],
])('a POST takes a new connection once the idle one has %s', async ([, disturb]) => {
  const { url, used, sockets } = await answering();
  await call(url);
  disturb(used[0]);
  await expect.poll(() => sockets.size).toBe(0);
  expect((await post(url, '')).text).toBe('real');
});

test('a reset of an idle connection does no harm', async () => {
  const { url, used } = await answering();
  await call(url);
  used[0].resetAndDestroy();
  expect((await call(url)).text).toBe('real');
});

test('a new TLS connection resumes the session of an earlier one', async () => {
  const api = await upstream(
    ({ socket }, response) =>
      response.setHeader('Connection', 'close').end(String(socket.isSessionReused())),
    { names: ['localhost'] },
  );
  const { url } = await serve({ to: api.url, upstream: { ca: caFile() } });
  expect([(await call(url)).text, (await call(url)).text]).toEqual(['false', 'true']);
});

test('a certificate for another name is refused every time, with no session to skip the check', async () => {
  const api = await upstream(undefined, { names: ['other.test'] });
  const { url } = await serve({ to: api.url, upstream: { ca: caFile() } });
  for (let n = 0; n < 3; n++) expect((await call(url)).json().message).toContain('another name');
  expect(api.seen).toEqual([]);
});
