import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { openAuthority } from '../../src/tls/authority.js';
import { call, connectHttp2, open } from '../support/client.js';
import { caFile, caFolder, folderWith, serve, upstream } from '../support/servers.js';

const mocks = [{ path: '/', response: { raw: 'hi' } }];

test('a client that trusts only the CA accepts localhost, its address and each configured name', async () => {
  const { port } = await serve({
    from: 'https://localhost:0',
    hosts: ['{env}.shop.test', 'laptop'],
    mocks,
  });
  for (const host of ['localhost', '127.0.0.1', 'qa.shop.test', 'laptop']) {
    expect((await call(`https://${host}:${port}/`)).text).toBe('hi');
  }
  await expect(call(`https://example.org:${port}/`)).rejects.toThrow('altnames');
});

test("NODE_EXTRA_CA_CERTS alone makes Node's fetch work", async () => {
  const { url } = await serve({ from: 'https://localhost:0', mocks });
  const script = `fetch('${url}').then((answer) => answer.text()).then(console.log)`;
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: caFile() };
  expect((await promisify(execFile)(process.execPath, ['-e', script], { env })).stdout).toBe(
    'hi\n',
  );
});

test("the user's own pair is served in place of the CA's", async () => {
  const folder = folderWith((await openAuthority(caFolder())).issue(['localhost', 'own.test']));
  const tls = { cert: join(folder, 'cert'), key: join(folder, 'key') };
  const { url } = await serve({ from: 'https://localhost:0', mocks }, { tls });
  expect((await open(url)).socket.getPeerCertificate().subjectaltname).toContain('own.test');
});

test('"//host" speaks both schemes on one port', async () => {
  const { port } = await serve({ from: '//localhost:0', mocks });
  expect((await call(`http://localhost:${port}`)).text).toBe('hi');
  expect((await call(`https://localhost:${port}`)).text).toBe('hi');
});

test('the wrong scheme is explained, either way round', async () => {
  const secure = await serve({ from: 'https://localhost:0' });
  const answer = await call(`http://localhost:${secure.port}`);
  expect([answer.status, answer.json().message]).toEqual([
    400,
    `This mapping speaks HTTPS. Use ${secure.url}.`,
  ]);

  const plain = await serve({});
  await expect(call(`https://localhost:${plain.port}`)).rejects.toThrow();
  expect(plain.events.hints.join()).toContain('spoke HTTPS');
});

test('HTTP/2 carries mocks and forwarded requests', async () => {
  const api = await upstream((request, response) => {
    response.setHeader('Set-Cookie', ['a=1', 'b=2']).setHeader('ETag', ['"x"', '"x"']);
    response.setHeader('Keep-Alive', 'timeout=5');
    request.body.then((body) => response.end(body));
  });
  const { url } = await serve({ from: 'https://localhost:0', to: api.url, mocks });
  const client = connectHttp2(url);
  expect((await client.call('/')).text).toBe('hi');

  const answer = await client.call(
    '/a//b',
    { ':method': 'DELETE', cookie: ['x=1', 'y=2'], te: 'trailers' },
    undefined,
  );
  expect(answer.headers).toMatchObject({ 'set-cookie': ['a=1', 'b=2'], etag: '"x"' });
  expect(api.seen[0].url).toBe('/a//b');
  expect(api.seen[0].rawHeaders.filter((_, at) => at % 2 === 0)).toEqual([
    'Host',
    'cookie',
    'X-Mockover-Hop',
    'Connection',
  ]);
  expect(api.seen[0].headers.cookie).toBe('x=1; y=2');
  expect((await client.call('/echo', { ':method': 'POST' }, 'no length')).text).toBe('no length');
});

test('under HTTP/2, either side leaving ends the stream and no other', async () => {
  const streams = [];
  const api = await upstream((_request, response) => {
    response.write('first');
    streams.push(response);
  });
  const { url } = await serve({ from: 'https://localhost:0', to: api.url, mocks });
  const client = connectHttp2(url);

  const left = client.begin('/stream').end();
  await once(left, 'data');
  left.close(8);
  await expect.poll(() => api.sockets.size).toBe(0);

  const broken = client.call('/stream');
  await expect.poll(() => streams.length).toBe(2);
  streams[1].socket.destroySoon();
  await expect(broken).rejects.toThrow();
  expect((await client.call('/')).text).toBe('hi');
});
