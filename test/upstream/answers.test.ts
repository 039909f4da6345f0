import { brotliCompressSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { call, connectHttp2 } from '../support/client.js';
import { jsonAnswer, rawUpstream, serve, serveMocks, upstream } from '../support/servers.js';

/** Serves an upstream that answers with `headers`, in which `$` stands for its own origin. */
async function answering(headers, { code = 200, to = '', ...mapping } = {}) {
  const api = await upstream((_request, response) => {
    response.writeHead(code, JSON.parse(JSON.stringify(headers).replaceAll('$', api.url))).end();
  });
  return { api, ...(await serve({ to: api.url + to, ...mapping })) };
}

describe('cookies', () => {
  const EXPIRES = 'Expires=Wed, 21 Oct 2037 07:28:00 GMT';
  const cookiesAfter = async (cookies, mapping, path = '/') => {
    const { url, events } = await answering({ 'Set-Cookie': cookies }, mapping);
    return Object.assign((await call(url + path)).headers['set-cookie'], { hints: events.hints });
  };

  test('lose their Domain and nothing else, each on its own line', async () => {
    const cookies = [
      `a=Domain=x; Domain=.example.com; ${EXPIRES}; HttpOnly`,
      'b=2;domain=example.com',
    ];
    expect([...(await cookiesAfter(cookies))]).toEqual([`a=Domain=x; ${EXPIRES}; HttpOnly`, 'b=2']);
  });

  test('stay on their own lines from a mock too', async () => {
    const cookies = [`a=1; ${EXPIRES}`, 'b=2'];
    const { url } = await serveMocks({
      path: '/',
      response: { headers: { 'Set-Cookie': cookies } },
    });
    expect((await call(url)).headers['set-cookie']).toEqual(cookies);
  });

  const SECURE = [
    'a=1; Secure; SameSite=None; Partitioned',
    '__Host-b=2; Secure; Path=/; SameSite=None',
  ];

  test('are loosened over HTTP, unless their name forbids it', async () => {
    const cookies = await cookiesAfter(SECURE);
    expect([...cookies]).toEqual(['a=1; SameSite=Lax', SECURE[1]]);
    await expect
      .poll(() => cookies.hints)
      .toEqual([expect.stringContaining('__Host-b only over HTTPS')]);
  });

  test('stay secure over HTTPS', async () => {
    expect([...(await cookiesAfter(SECURE, { from: 'https://localhost:0' }))]).toEqual(SECURE);
  });

  test.for([
    ['/v1/app/users', '/users'],
    ['/v1/app', '/'],
    ['/v1', '/'],
    ['/', '/'],
    ['/elsewhere', '/elsewhere'],
  ])('with Path=%s under the base path /v1/app get Path=%s', async ([real, local]) => {
    expect([...(await cookiesAfter([`a=1; Path=${real}`], { to: '/v1/app' }))]).toEqual([
      `a=1; Path=${local}`,
    ]);
  });

  test('follow a prefix rewrite', async () => {
    const rewrites = [{ from: '/api/*', to: '/v2/*' }];
    const cookies = await cookiesAfter(
      ['a=1; Path=/v2/auth', 'b=2; Path=/v2'],
      { rewrites },
      '/api/login',
    );
    expect([...cookies]).toEqual(['a=1; Path=/api/auth', 'b=2; Path=/api']);
  });
});

describe('redirects', () => {
  test.for([201, 301, 302, 303, 307, 308])(
    'a %i stays on the proxy and is not followed',
    async (code) => {
      const { api, url } = await answering(
        { Location: '$/next?a=1#b', 'Set-Cookie': 'a=1' },
        { code },
      );
      const { status, headers } = await call(url);
      expect([status, headers.location, headers['set-cookie']]).toEqual([
        code,
        `${url}/next?a=1#b`,
        ['a=1'],
      ]);
      expect(api.seen).toHaveLength(1);
    },
  );

  test.for([
    ['$/base/next', '@/next'],
    ['$/base', '@/'],
    ['/base/next', '/next'],
    ['/base//next', '@//next'],
    ['next', 'next'],
    ['?page=2', '?page=2'],
    ['/login', '$/login'],
    ['$/basement', '$/basement'],
    ['https://example.org/base/x', 'https://example.org/base/x'],
    ['//example.org/base/x', '//example.org/base/x'],
    ['myapp://done', 'myapp://done'],
  ])('under a base path, %s becomes %s', async ([Location, local]) => {
    const { api, url } = await answering({ Location }, { code: 302, to: '/base' });
    expect((await call(url)).headers.location).toBe(local.replace('@', url).replace('$', api.url));
  });

  test("get the proxy's prefix back after a rewrite", async () => {
    const rewrites = [{ from: '/api/{rest*}', to: '/{rest}' }];
    const { url } = await answering({ Location: '$/users/7' }, { code: 201, rewrites });
    expect((await call(`${url}/api/users`)).headers.location).toBe(`${url}/api/users/7`);
  });

  test('and paging links stay on the proxy', async () => {
    const { url } = await answering({
      Link: '<$/a?page=2>; rel="next", <https://example.org/>; rel="help"',
    });
    expect((await call(url)).headers.link).toBe(
      `<${url}/a?page=2>; rel="next", <https://example.org/>; rel="help"`,
    );
  });
});

describe('response headers', () => {
  const pinning = { 'Strict-Transport-Security': 'max-age=999', 'Alt-Svc': 'h3=":443"' };

  test('that would pin localhost, or describe the hop, are dropped', async () => {
    const { url } = await answering({
      ...pinning,
      Connection: 'X-Private',
      'X-Private': '1',
      'X-Kept': '1',
    });
    expect(Object.keys((await call(url)).headers).sort()).toEqual([
      'connection',
      'date',
      'transfer-encoding',
      'vary',
      'x-kept',
      'x-mockover-served-by',
    ]);
  });

  test('pass untouched when preserved', async () => {
    const mapping = { upstream: { 'preserve-headers': ['Alt-Svc', 'location'] } };
    const { api, url } = await answering({ ...pinning, Location: '$/x' }, mapping);
    expect((await call(url)).headers).toMatchObject({
      'alt-svc': 'h3=":443"',
      location: `${api.url}/x`,
    });
  });

  test.for(['Content-Length: 2', 'Transfer-Encoding: chunked'])(
    'keep their spelling, bytes and reason phrase with %s',
    async (framing) => {
      const disposition = 'attachment; filename="résumé 日本.pdf"';
      const body = framing.includes('chunked') ? '2\r\nok\r\n0\r\n\r\n' : 'ok';
      const api = await rawUpstream((socket) =>
        socket.write(
          `HTTP/1.1 200 Fine\r\n${framing}\r\nx-ODD: 1\r\nContent-Disposition: ${disposition}\r\n\r\n${body}`,
        ),
      );
      const answer = await call((await serve({ to: api.url })).url);
      expect([answer.statusMessage, answer.rawHeaders[0], answer.text]).toEqual([
        'Fine',
        'x-ODD',
        'ok',
      ]);
      expect(Buffer.from(answer.headers['content-disposition'], 'latin1').toString()).toBe(
        disposition,
      );
    },
  );

  test.for([
    ['a control byte', '200 OK\r\nSet-Cookie: a=\x01', 502],
    ['two lengths', '200 OK\r\nContent-Length: 1', 502],
    ['a repeated single header', '200 OK\r\nContent-Type: a/b\r\nContent-Type: c/d', 200],
    ['a control byte in the reason', '200 O\x7fK', 200],
    ['a status below 100', '099 Odd', 502],
    ['a switch that no one asked for', '101 Switching\r\nConnection: Upgrade\r\nUpgrade: x', 502],
  ])('with %s end in a clean answer, and the next request works', async ([, head, status]) => {
    const api = await rawUpstream((socket, request) =>
      socket.write(
        `HTTP/1.1 ${request.includes('/odd') ? head : '200 OK'}\r\nContent-Length: 0\r\n\r\n`,
      ),
    );
    const { url, urls } = await serve({ from: '//localhost:0', to: api.url });
    const http2 = connectHttp2(urls[1]);
    expect([(await call(`${url}/odd`)).status, (await http2.call('/odd')).status]).toEqual([
      status,
      status,
    ]);
    expect([(await call(url)).status, (await http2.call('/')).status]).toEqual([200, 200]);
  });
});

describe('response bodies', () => {
  test.for([
    ['gzip', gzipSync('{"a":1}')],
    ['br', brotliCompressSync('{"a":1}')],
    ['zstd', Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 1, 2, 3])],
  ])('in %s pass byte for byte', async ([coding, bytes]) => {
    const api = await upstream((_request, response) =>
      response.setHeader('Content-Encoding', coding).end(bytes),
    );
    const answer = await call((await serve({ to: api.url })).url, {
      headers: { 'Accept-Encoding': coding },
    });
    expect(answer.bytes).toEqual(bytes);
    expect(answer.headers).toMatchObject({
      'content-encoding': coding,
      'content-length': `${bytes.length}`,
    });
    expect(api.seen[0].headers['accept-encoding']).toBe(coding);
  });

  test('keep their trailers', async () => {
    const api = await upstream((_request, response) => {
      response.write('a');
      response.addTrailers({ 'X-Checksum': '7' });
      response.end();
    });
    expect((await call((await serve({ to: api.url })).url)).trailers).toEqual({
      'x-checksum': '7',
    });
  });

  test('may end with the connection', async () => {
    const api = await rawUpstream((socket) => socket.end('HTTP/1.0 200 OK\r\n\r\nall of it'));
    expect((await call((await serve({ to: api.url })).url)).text).toBe('all of it');
  });

  test('share one kept-alive connection, HEAD and 304 included', async () => {
    const api = await upstream((request, response) =>
      response.writeHead(request.url === '/304' ? 304 : 200, { 'Content-Length': 2 }).end('ok'),
    );
    const { url } = await serve({ to: api.url });
    expect((await call(url, { method: 'HEAD' })).headers['content-length']).toBe('2');
    expect((await call(`${url}/304`)).status).toBe(304);
    expect((await call(url)).text).toBe('ok');
    expect(new Set(api.seen.map((request) => request.socket)).size).toBe(1);
  });
});

test('response-headers change every real answer, and a mock has the last word', async () => {
  const api = await upstream(jsonAnswer('{}', { 'X-Frame-Options': 'DENY', 'X-Env': 'real' }));
  const { url } = await serve({
    to: api.url,
    upstream: { 'response-headers': { 'x-frame-options': [], 'X-Env': 'dev' } },
    mocks: [
      { path: '/forwarded', response: { forward: true, headers: { 'X-Env': 'mine' } } },
      { path: '/mocked', response: { raw: '' } },
    ],
  });
  const answers = await Promise.all(['/', '/forwarded', '/mocked'].map((path) => call(url + path)));
  expect(answers.map(({ headers }) => [headers['x-env'], headers['x-frame-options']])).toEqual([
    ['dev', undefined],
    ['mine', undefined],
    [undefined, undefined],
  ]);
});
