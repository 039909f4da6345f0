import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { begin, call, dial, finish, post } from '../support/client.js';
import { needIpv6 } from '../support/programs.js';
import { serve, upstream } from '../support/servers.js';

async function forwarding(mapping = {}, settings = {}) {
  const api = await upstream();
  return { api, ...(await serve({ ...mapping, to: api.url + (mapping.to ?? '') }, settings)) };
}

describe('the URL', () => {
  test.for([
    '/a//b',
    '//a',
    '/r/ws://h/x',
    '/j:/k?u=http://h//y',
    '/a%3Ab/c%2Fd/%2520/e+f?g=%2B+',
    '/a/../b/./{c}?',
    '/100%zz',
    '/back\\slash?a[]=1&a[]=|',
  ])('%s goes upstream as it came', async (path) => {
    const { api, url } = await forwarding({ mocks: [{ path: '/m/{x}', response: {} }] });
    await call(url + path);
    expect(api.seen[0].url).toBe(path);
  });

  test.for(['/base', '/base/'])('joins the base path %s', async (to) => {
    const { api, url } = await forwarding({ to });
    for (const path of ['/', '/x?y']) await call(url + path);
    expect(api.seen.map((request) => request.url)).toEqual(['/base/', '/base/x?y']);
  });

  test('is changed by the first rewrite that fits, with its escapes and query kept', async () => {
    const other = await upstream();
    const rewrites = [
      { from: '/old/{id}', to: '/new/{id}/view' },
      { from: '/v1/{rest*}', to: '/{rest}?api=1' },
      { from: '/auth/*', to: '/*', host: other.url },
    ];
    const { api, url } = await forwarding({ to: '/base', rewrites });
    for (const path of ['/old/a%2Fb?x=1', '/v1/a/b?x=1', '/as-is', '/auth/login/'])
      await call(url + path);
    expect(api.seen.map((request) => request.url)).toEqual([
      '/base/new/a%2Fb/view?x=1',
      '/base/a/b?api=1&x=1',
      '/base/as-is',
    ]);
    expect(other.seen[0].url).toBe('/login/');
  });

  test('reaches an IPv4-only localhost, and an IPv6 address', async (context) => {
    needIpv6(context);
    const [four, six] = [await upstream(), await upstream(undefined, { host: '::1' })];
    for (const to of [`http://localhost:${four.port}`, six.url]) {
      expect((await call((await serve({ to })).url)).text).toBe('real');
    }
    expect(six.seen[0].headers.host).toBe(`[::1]:${six.port}`);
  });

  test('reaches an IPv6-only localhost, whatever the hosts file says', async (context) => {
    needIpv6(context);
    const six = await upstream(undefined, { host: '::1' });
    for (const host of ['localhost', 'api.localhost']) {
      const { url } = await serve({ to: `http://${host}:${six.port}` });
      expect((await call(url)).text).toBe('real');
    }
  });
});

describe('request headers', () => {
  const page = { Origin: 'http://localhost:5173', Referer: 'http://localhost:5173/cart?x' };

  test('keep their order, spelling, repeats and bytes, minus those of the hop', async () => {
    const { api, port } = await forwarding();
    const lines = [
      'Host: localhost',
      'x-ODD-case: 1',
      'X-Twice: a',
      'X-Twice: b',
      'X-Name: Zoë',
      'Connection: close, X-Private',
      'X-Private: 1',
      'Keep-Alive: timeout=5',
      'Proxy-Authorization: Basic eDp5',
      'TE: trailers',
      'X-Mockover-Scenario: s',
      'X-Mockover-Scope: s',
    ];
    await once(await dial(port, `GET / HTTP/1.1\r\n${lines.join('\r\n')}\r\n\r\n`), 'close');
    expect(api.seen[0].rawHeaders).toEqual([
      ...['Host', `127.0.0.1:${api.port}`, 'x-ODD-case', '1', 'X-Twice', 'a', 'X-Twice', 'b'],
      ...['X-Name', Buffer.from('Zoë').toString('latin1')],
      ...['X-Mockover-Hop', expect.any(String), 'Connection', 'keep-alive'],
    ]);
  });

  test('name the upstream in Host, Origin and Referer', async () => {
    const { api, url } = await forwarding();
    await call(url, { headers: { ...page, 'Sec-Fetch-Site': 'same-site' } });
    expect(api.seen[0].headers).toMatchObject({
      host: `127.0.0.1:${api.port}`,
      origin: api.url,
      referer: `${api.url}/cart?x`,
      'sec-fetch-site': 'same-origin',
    });
  });

  test('keep Host and Origin under separate settings', async () => {
    const host = await forwarding({ upstream: { 'preserve-host': true } });
    await call(host.url, { headers: page });
    expect(host.api.seen[0].headers).toMatchObject({
      host: `localhost:${host.port}`,
      origin: host.api.url,
    });

    const origin = await forwarding({ upstream: { 'preserve-origin': true } });
    await call(origin.url, { headers: page });
    expect(origin.api.seen[0].headers).toMatchObject({
      host: `127.0.0.1:${origin.api.port}`,
      origin: page.Origin,
      referer: page.Referer,
    });
  });

  test('take the login in the URL of the upstream', async () => {
    const api = await upstream();
    await call((await serve({ to: api.url.replace('//', '//me:p%40ss@') })).url);
    expect(api.seen[0].headers.authorization).toBe(`Basic ${btoa('me:p@ss')}`);
  });

  test('carry an injected header on each of 200 concurrent posts', async () => {
    const { api, url } = await forwarding({
      upstream: { headers: { 'X-Api-Key': 'k', 'X-Drop': [] } },
    });
    const theirs = { 'x-api-key': 'theirs', 'X-Drop': '1' };
    await Promise.all(Array.from({ length: 200 }, () => post(url, 'body', theirs)));
    const seen = api.seen.map(({ headers }) => [headers['x-api-key'], headers['x-drop']]);
    expect(seen).toEqual(Array(200).fill(['k', undefined]));
  });
});

describe('the request body', () => {
  const missing = { mocks: [{ path: '/', body: { fields: { never: 'so' } }, response: {} }] };
  const sha = (bytes) => createHash('sha256').update(bytes).digest('hex');

  test.for([
    ['application/json', '{}'],
    ['application/json', 'true'],
    ['application/json', '{ "a" :\n 1.0 }'],
    ['application/json', '{"broken'],
    ['text/plain', 'plain text'],
    ['application/x-www-form-urlencoded', 'a=1&b[c]=%20+'],
  ])('of type %s arrives as %j after a filter missed', async ([type, body]) => {
    const { api, url } = await forwarding(missing);
    expect((await post(url, body, { 'Content-Type': type })).text).toBe('real');
    expect(String(await api.seen[0].body)).toBe(body);
  });

  const photo = randomBytes(50_000);
  const part = '--b\r\nContent-Disposition: form-data; name="f"; filename="a.jpg"\r\n\r\n';
  test.for([
    [
      'multipart',
      Buffer.concat([Buffer.from(part), photo, Buffer.from('\r\n--b--\r\n')]),
      { 'Content-Type': 'multipart/form-data; boundary=b' },
    ],
    ['gzipped', gzipSync('{"a":1}'), { 'Content-Encoding': 'gzip' }],
    ['sized past the limit', randomBytes(900_000), {}],
    ['chunked past the limit', randomBytes(900_000), { 'Transfer-Encoding': 'chunked' }],
  ])('arrives byte for byte when %s', async ([name, body, headers]) => {
    const { api, url, notes } = await forwarding(missing, { limits: { 'request-body': '100kb' } });
    await post(url, body, headers);
    expect(sha(await api.seen[0].body)).toBe(sha(body));
    const warning =
      'the body is over 100 KB, so no filter on it matches. Raise "limits.request-body"';
    await expect.poll(notes).toEqual(name.includes('limit') ? [warning] : []);
  });

  test('is not held back when no candidate mock needs it', async () => {
    const { api, url } = await forwarding({
      mocks: [{ path: '/', queries: { a: 1 }, body: 'x', response: {} }],
    });
    const request = begin(url, { method: 'POST' });
    request.write('the start');
    await expect.poll(() => api.seen.length).toBe(1);
    expect((await finish((await once(request.end(), 'response'))[0])).text).toBe('real');
  });

  test('arrives after "Expect: 100-continue", with every header rule applied', async () => {
    const { api, url } = await forwarding({ upstream: { headers: { 'X-Api-Key': 'k' } } });
    const request = begin(url, {
      method: 'PUT',
      headers: { Expect: '100-continue', 'Content-Length': 4 },
    });
    await once(request, 'continue');
    await finish((await once(request.end('data'), 'response'))[0]);
    expect(api.seen[0].headers).toMatchObject({ 'x-api-key': 'k', host: `127.0.0.1:${api.port}` });
    expect(String(await api.seen[0].body)).toBe('data');
  });

  test.for([
    ['DELETE', '', {}],
    ['DELETE', 'sized', { 'content-length': '5' }],
    ['DELETE', 'chunked', { 'transfer-encoding': 'chunked' }],
    ['GET', 'chunked', { 'transfer-encoding': 'chunked' }],
    ['POST', '', { 'content-length': '0' }],
  ])('of %s %j keeps its framing', async ([method, body, headers]) => {
    const { api, url } = await forwarding();
    await call(url, { method, headers, body: body || undefined });
    const { 'content-length': length, 'transfer-encoding': encoding } = api.seen[0].headers;
    expect({ 'content-length': length, 'transfer-encoding': encoding }).toEqual(headers);
    expect(String(await api.seen[0].body)).toBe(body);
  });

  test('is not chunked for a POST that has none', async () => {
    const { api, port } = await forwarding();
    await once(
      await dial(port, 'POST / HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n'),
      'close',
    );
    expect(api.seen[0].headers).not.toHaveProperty('transfer-encoding');
  });
});
