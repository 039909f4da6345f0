import { describe, expect, test } from 'vitest';
import { call, post } from '../support/client.js';
import { errorsOfMapping } from '../support/config.js';
import { caFile, freePort, rawUpstream, run, serve, upstream } from '../support/servers.js';

async function failure(mapping) {
  const answer = await call(`${(await serve(mapping)).url}/a?b`);
  expect(answer.servedBy).toBe('error');
  return `${answer.status} ${answer.json().message}`;
}

describe('a failure names the target, the cause and the setting', () => {
  test('when the upstream is down, with the cause for each address', async () => {
    const port = await freePort();
    const answer = await call(`${(await serve({ to: `http://localhost:${port}` })).url}/a?b`);
    expect(answer.json()).toEqual({
      error: 'Bad Gateway',
      message: expect.stringMatching(
        new RegExp(
          `^The upstream http://localhost:${port} refused the connection \\(.*127.0.0.1.*::1.*\\). Start it, or correct "to".$`,
        ),
      ),
      statusCode: 502,
      method: 'GET',
      path: '/a',
    });
  });

  test('when it is silent, and its connection is closed', async () => {
    const api = await upstream(() => {});
    expect(await failure({ to: api.url, upstream: { timeout: '80ms' } })).toBe(
      `504 The upstream ${api.url} did not answer within 80ms. Raise "upstream.timeout" if it needs longer.`,
    );
    await expect.poll(() => api.sockets.size).toBe(0);
  });

  test('when it hangs up, or speaks something else', async () => {
    const rude = await rawUpstream((socket) => socket.destroy());
    expect(await failure({ to: rude.url })).toMatch(
      /^502 .* closed the connection without an answer/,
    );
    const other = await rawUpstream((socket) => socket.end('SSH-2.0\r\n'));
    expect(await failure({ to: other.url })).toMatch(/^502 .* not valid HTTP .* "to"/);
    const plain = await upstream();
    expect(await failure({ to: plain.url.replace('http', 'https') })).toMatch(
      /^502 .* write http:\/\/ in "to"/,
    );
  });

  test('but never the password in its URL', async () => {
    expect(await failure({ to: `http://me:hunter2@127.0.0.1:${await freePort()}` })).not.toContain(
      'hunter2',
    );
  });
});

describe('upstream TLS', () => {
  test('is verified, and passes with its CA or the insecure switch', async () => {
    const api = await upstream(undefined, { names: ['localhost'] });
    expect(await failure({ to: api.url })).toMatch(
      /^502 .* not trusted .*"upstream.ca".*"upstream.insecure: true"/,
    );
    for (const trust of [{ ca: caFile() }, { insecure: true }]) {
      expect((await call((await serve({ to: api.url, upstream: trust })).url)).text).toBe('real');
    }
  });

  test("checks the target's name, even when Host is preserved", async () => {
    const api = await upstream(undefined, { names: ['localhost'] });
    const { url } = await serve({
      from: 'http://app.test:0',
      to: api.url,
      upstream: { ca: caFile(), 'preserve-host': true },
    });
    expect((await call(url)).text).toBe('real');
    expect(api.seen[0].socket.servername).toBe('localhost');

    const misnamed = await upstream(undefined, { names: ['other.test'] });
    expect(await failure({ to: misnamed.url, upstream: { ca: caFile() } })).toContain(
      'another name',
    );
  });

  test("never lends one mapping's insecure connection to another", async () => {
    const api = await upstream(undefined, { names: ['localhost'] });
    const mapping = { from: 'http://localhost:0', to: api.url };
    const { urls } = await run({
      mappings: [{ ...mapping, upstream: { insecure: true } }, mapping],
    });
    expect([(await call(urls[0])).status, (await call(urls[1])).status]).toEqual([200, 502]);
  });

  test('a CA file that holds no certificate is a config error', async () => {
    const errors = await errorsOfMapping({
      to: 'https://example.com',
      upstream: { ca: 'package.json' },
    });
    expect(errors.join()).toContain('package.json holds no certificate');
  });
});

describe('an upstream that closes a kept-alive connection as it is reused', () => {
  async function racing() {
    const used = new WeakSet();
    const api = await upstream((request, response) => {
      if (used.has(request.socket)) request.socket.destroy();
      else response.end('real');
      used.add(request.socket);
    });
    const { url } = await serve({ to: api.url });
    await call(url);
    return { api, url };
  }

  test('gets a GET once more, on a new connection', async () => {
    const { api, url } = await racing();
    expect((await call(url)).text).toBe('real');
    expect(api.seen).toHaveLength(3);
  });

  test('never gets a POST twice', async () => {
    const { api, url } = await racing();
    expect((await post(url, '')).status).toBe(502);
    expect(api.seen).toHaveLength(2);
  });
});

describe('loops', () => {
  test.for(['http://localhost:1', 'http://127.0.0.1:1/api'])(
    'the target %s is refused at start',
    async (to) => {
      expect((await errorsOfMapping({ to })).join()).toContain('is this proxy itself');
    },
  );

  test('one through an alias ends at once with 508', async () => {
    const port = await freePort();
    const { url } = await serve({
      from: `http://localhost:${port}`,
      to: `http://alias.localhost:${port}`,
    });
    expect((await call(url)).status).toBe(508);
  });

  test('one through another mapping ends with 508', async () => {
    const [a, b] = [`http://localhost:${await freePort()}`, `http://localhost:${await freePort()}`];
    await run({ mappings: [{ [a]: b }, { [b]: a }] });
    expect((await call(a)).status).toBe(508);
  });
});

test("an upstream that speaks no TLS is named without OpenSSL's own line numbers", async () => {
  const api = await upstream();
  const { url } = await serve({ to: api.url.replace('http', 'https') });
  expect((await call(url)).json().message).toMatch(/handshake \([a-z ]+\)\. If it speaks HTTP/);
});
