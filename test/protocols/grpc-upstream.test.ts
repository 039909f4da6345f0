import { promisify } from 'node:util';
import { Server, ServerCredentials } from '@grpc/grpc-js';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openAuthority } from '../../src/tls/authority.js';
import { caFile, caFolder, freePort } from '../support/servers.js';
import { ask, metadata, open, PROTO, serveGrpc, usersService } from './grpc-support.js';

/** The real service. It fails for the id 404, and never answers the id 1000. */
async function realServer({ port = 0, isSecure = false } = {}) {
  const seen = [];
  const missing = () => ({ code: 5, details: 'no é', metadata: metadata({ why: 'gone' }) });
  const methods = {
    Get(call, answer) {
      const { id } = call.request;
      if (id === 404) return answer(missing());
      if (id === 1000) return;
      call.sendMetadata(metadata({ first: 'a', 'key-bin': Buffer.from([0, 255]) }));
      const user = { id, full_name: 'Real', line_manager: { id: 2, full_name: 'Boss' } };
      answer(null, user, metadata({ last: 'z' }));
    },
    Watch(call) {
      for (let id = 1; id <= call.request.id; id++) call.write({ id });
      call.emit('error', missing());
    },
    Add(call, answer) {
      call.got = [];
      call.on('data', ({ id }) => call.got.push(id));
      call.on('end', () => answer(null, { id: call.got.length }));
    },
    Chat: (call) => call.on('data', (user) => call.write(user)).on('end', () => call.end()),
  };
  const watched = Object.entries(methods).map(([name, method]) => [
    name,
    (call, answer) => seen.push(call) && method(call, answer),
  ]);
  const server = new Server();
  server.addService(usersService().service, Object.fromEntries(watched));
  const pair = isSecure && (await openAuthority(caFolder())).issue(['localhost']);
  const security = pair
    ? ServerCredentials.createSsl(null, [
        { cert_chain: Buffer.from(pair.cert), private_key: Buffer.from(pair.key) },
      ])
    : ServerCredentials.createInsecure();
  const bound = await promisify(server.bindAsync.bind(server))(`127.0.0.1:${port}`, security);
  onTestFinished(() => server.forceShutdown());
  return { seen, to: isSecure ? `grpcs://localhost:${bound}` : `grpc://127.0.0.1:${bound}` };
}

describe.for([
  ['with protos', { proto: PROTO }],
  ['without protos', undefined],
])('an unmocked call, %s', ([, grpc]) => {
  const start = async (more = {}) => {
    const { to, seen } = await realServer();
    return { seen, ...(await serveGrpc({ to, grpc, ...more })) };
  };

  test('keeps its metadata, trailers and deadline', async () => {
    const { client, seen } = await start({
      upstream: { headers: { 'X-Key': 'k' }, 'response-headers': { back: 'b' } },
    });
    const sent = { who: 'me', 'id-bin': Buffer.from([1, 254]), 'x-mockover-scope': 'a' };
    const deadline = Date.now() + 600_000;
    expect(await ask(client, 'Get', { id: 1 }, sent, { deadline })).toMatchObject({
      status: 'OK',
      messages: [{ id: 1, full_name: 'Real' }],
      headers: {
        back: 'b',
        first: 'a',
        'key-bin': Buffer.from([0, 255]),
        'x-mockover-served-by': 'upstream',
      },
      trailers: { last: 'z' },
    });
    const got = seen[0].metadata.getMap();
    expect(got).toMatchObject({ who: 'me', 'id-bin': sent['id-bin'], 'x-key': 'k' });
    expect(got).not.toHaveProperty('x-mockover-scope');
    expect(seen[0].getDeadline()).toBeCloseTo(deadline, -5);
  });

  test('keeps its failure, after all its messages', async () => {
    const { client } = await start();
    const failure = { status: 'NOT_FOUND', details: 'no é', trailers: { why: 'gone' } };
    expect(await ask(client, 'Get', { id: 404 })).toMatchObject({ ...failure, headers: undefined });
    const watched = await ask(client, 'Watch', { id: 300 });
    expect(watched).toMatchObject(failure);
    expect(watched.messages).toHaveLength(300);
  });

  test('streams as it comes', async () => {
    const { client, seen } = await start();
    const adding = open(client, 'Add');
    adding.stream.write({ id: 1 });
    await expect.poll(() => seen[0]?.got).toEqual([1]);
    for (let id = 2; id <= 2000; id++) adding.stream.write({ id });
    adding.stream.end();
    expect((await adding.done).messages).toEqual([{ id: 2000 }]);

    const chat = open(client, 'Chat');
    chat.stream.write({ id: 5 });
    await expect.poll(() => chat.seen.messages).toEqual([{ id: 5 }]);
    chat.stream.end();
    expect((await chat.done).status).toBe('OK');
  });

  test('is cancelled upstream when its client leaves', async () => {
    const { client, seen } = await start();
    const { stream } = open(client, 'Get', { id: 1000 });
    await expect.poll(() => seen.length).toBe(1);
    stream.cancel();
    await expect.poll(() => seen[0].cancelled).toBe(true);
  });

  test('finishes through a reload', async () => {
    const { client, seen, reload } = await start();
    const { stream, done } = open(client, 'Add');
    stream.write({ id: 1 });
    await expect.poll(() => seen.length).toBe(1);
    await reload();
    stream.end({ id: 2 });
    expect((await done).messages).toEqual([{ id: 2 }]);
  });

  test('stands beside a method that is made to fail', async () => {
    const mocks = [{ path: '/shop.Users/Watch', response: { grpc: { error: 'UNAVAILABLE' } } }];
    const { client } = await start({ mocks });
    expect((await ask(client, 'Watch')).status).toBe('UNAVAILABLE');
    expect((await ask(client, 'Get')).status).toBe('OK');
  });
});

test('a client stream that a filter has read still goes upstream whole', async () => {
  const { to, seen } = await realServer();
  const mocks = [{ path: '/shop.Users/Add', body: { fields: { '0.id': 9 } }, response: {} }];
  const { client } = await serveGrpc({ to, mocks });
  await ask(client, 'Add', [{ id: 1 }, { id: 2 }, { id: 3 }]);
  expect(seen[0].got).toEqual([1, 2, 3]);
});

test('a passed stream ends with UNAVAILABLE at a reload', async () => {
  const { client, reload } = await serveGrpc({ to: (await realServer()).to });
  const { stream, seen, done } = open(client, 'Chat');
  stream.write({ id: 1 });
  await expect.poll(() => seen.messages.length).toBe(1);
  await reload();
  expect((await done).status).toBe('UNAVAILABLE');
});

test('a mock may forward, and patch', async () => {
  const { to, seen } = await realServer();
  const path = '/shop.Users/Get';
  const { client } = await serveGrpc({
    to,
    mode: 'strict',
    mocks: [
      {
        path,
        body: { fields: { id: 1 } },
        response: { forward: { headers: { via: 'mock' } }, headers: { first: 'b' } },
      },
      { path, response: { patch: { role: 'ADMIN', lineManager: { fullName: 'New' } } } },
    ],
  });
  expect((await ask(client, 'Get', { id: 1 })).headers.first).toBe('b');
  expect(seen[0].metadata.get('via')).toEqual(['mock']);
  expect(await ask(client, 'Get', { id: 3 })).toMatchObject({
    messages: [{ full_name: 'Real', role: 'ADMIN', line_manager: { id: 2, full_name: 'New' } }],
    headers: { first: 'a', 'x-mockover-served-by': 'patched' },
    trailers: { last: 'z' },
  });
  expect((await ask(client, 'Get', { id: 404 })).status).toBe('NOT_FOUND');
  expect((await ask(client, 'Watch')).status).toBe('UNIMPLEMENTED');
});

test('an upstream with TLS must be trusted', async () => {
  const { to } = await realServer({ isSecure: true });
  const answerWith = async (upstream) => ask((await serveGrpc({ to, upstream })).client, 'Get');
  expect((await answerWith({ ca: caFile() })).status).toBe('OK');
  expect((await answerWith({ insecure: true })).status).toBe('OK');
  expect((await answerWith({})).details).toContain('"upstream.ca"');
});

test('an upstream that is down is named, and is used as soon as it is up', async () => {
  const port = await freePort();
  const { client } = await serveGrpc({ to: `grpc://127.0.0.1:${port}` });
  expect(await ask(client, 'Get')).toMatchObject({
    status: 'UNAVAILABLE',
    details: expect.stringContaining(`grpc://127.0.0.1:${port} cannot be reached`),
    trailers: { 'x-mockover-served-by': 'error' },
  });
  await realServer({ port });
  expect((await ask(client, 'Get')).status).toBe('OK');
});

test('a silent upstream runs into the timeout', async () => {
  const { client } = await serveGrpc({ to: (await realServer()).to, upstream: { timeout: 50 } });
  expect(await ask(client, 'Get', { id: 1000 })).toMatchObject({
    status: 'DEADLINE_EXCEEDED',
    details: expect.stringContaining('"upstream.timeout"'),
  });
});

test('a loop is noticed', async () => {
  const { client, port, reload } = await serveGrpc({});
  await reload({ to: `grpc://127.0.0.1:${port}` });
  expect((await ask(client, 'Get')).details).toContain('came back to this proxy');
});
