import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { begin, call, closed, connectHttp2, dial, open, post } from '../support/client.js';
import { serve, upstream } from '../support/servers.js';

describe('forward', () => {
  test('changes the code and headers of the real answer, in strict mode too', async () => {
    const api = await upstream((_request, response) =>
      response.writeHead(200, { A: 'real', B: 'real', C: 'real' }).end('body'),
    );
    const response = { forward: true, code: 503, headers: { a: 'mine', B: [] } };
    const { url } = await serve({
      to: api.url,
      mode: 'strict',
      mocks: [{ id: 'm', path: '/', response }],
    });
    const { status, statusMessage, text, servedBy, mock, headers } = await call(url, {
      headers: { 'If-None-Match': '"1"' },
    });
    expect([status, statusMessage, text, servedBy, mock]).toEqual([
      503,
      'Service Unavailable',
      'body',
      'upstream',
      'm',
    ]);
    expect([headers.a, headers.b, headers.c]).toEqual(['mine', undefined, 'real']);
    expect(api.seen[0].headers).not.toHaveProperty('if-none-match');
  });

  test('sends one path to a local branch and the rest to staging', async () => {
    const [staging, branch] = [await upstream(), await upstream()];
    const forward = { to: `${branch.url}/dev`, path: '/v2/{rest}', headers: { 'X-Branch': 'yes' } };
    const { url } = await serve({
      to: staging.url,
      mocks: [{ path: '/orders/{rest*}', response: { forward } }],
    });
    await post(`${url}/orders/a%2Fb/items?x=1`, 'data');
    await call(`${url}/users`);
    expect(branch.seen.map((one) => [one.url, one.headers['x-branch']])).toEqual([
      ['/dev/v2/a%2Fb/items?x=1', 'yes'],
    ]);
    expect(String(await branch.seen[0].body)).toBe('data');
    expect(staging.seen.map((one) => one.url)).toEqual(['/users']);
  });
});

describe('fault', () => {
  async function faulty(fault, from = 'http://localhost:0') {
    const api = await upstream();
    const mocks = [{ path: '/', response: { fault } }];
    return { api, ...(await serve({ from, to: api.url, mocks })) };
  }

  test.for(['http', 'https'])('reset resets a connection over %s', async (scheme) => {
    const { url, api } = await faulty('reset', `${scheme}://localhost:0`);
    await expect(call(url)).rejects.toThrow('read ECONNRESET');
    expect(api.seen).toEqual([]);
  });

  test('close hangs up without a word', async () => {
    await expect(call((await faulty('close')).url)).rejects.toThrow('socket hang up');
  });

  test('truncate sends less than it promises', async () => {
    const socket = await dial(
      (await faulty('truncate')).port,
      'GET / HTTP/1.1\r\nHost: localhost\r\n\r\n',
    );
    await closed(socket);
    const [head, body] = socket.text.split('\r\n\r\n');
    expect(head).toContain(`Content-Length: ${body.length * 2}`);
  });

  test('hang never answers, and is in the log meanwhile', async () => {
    const { url, events } = await faulty('hang');
    const request = begin(url).end();
    await expect.poll(() => events.exchanges.map(({ fault }) => fault)).toEqual(['hang']);
    expect((await call(`${url}/other`)).text).toBe('real');
    expect([request.res, request.destroyed]).toEqual([null, false]);
  });

  test.for(['reset', 'close', 'truncate'])(
    '%s under HTTP/2 breaks only its own stream',
    async (fault) => {
      const client = connectHttp2((await faulty(fault, 'https://localhost:0')).url);
      const stream = client.begin('/').end().resume();
      await closed(stream);
      expect(stream.rstCode).not.toBe(0);
      expect((await client.call('/other')).text).toBe('real');
    },
  );
});

describe('slowness', () => {
  const body = 'x'.repeat(3000);

  test.for([{ raw: body }, { forward: true }])(
    'throttle sends the body in slices: %#',
    async (kind) => {
      const api = await upstream((_request, response) => response.end(body));
      const { url } = await serve({
        to: api.url,
        mocks: [{ path: '/', response: { ...kind, throttle: '10kb/s' } }],
      });
      const started = performance.now();
      const response = await open(url);
      let text = '';
      await once(
        response.on('data', (chunk) => (text = text.concat(chunk))),
        'end',
      );
      expect(text).toBe(body);
      expect(performance.now() - started).toBeGreaterThan(250);
    },
  );

  test("a mapping's delay holds back mocks, forwarded requests and errors", async () => {
    const mocks = [
      { path: '/mock', response: {} },
      { path: '/error', response: { file: 'none' } },
    ];
    const { url } = await serve({ to: (await upstream()).url, delay: '100ms', mocks });
    for (const path of ['/mock', '/real', '/error']) {
      const started = performance.now();
      await call(url + path);
      expect(performance.now() - started).toBeGreaterThan(95);
    }
  });
});
