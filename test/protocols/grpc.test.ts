import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { decode } from '../../src/protocols/grpc/protos/decode.js';
import { detailTypes } from '../../src/protocols/grpc/protos/details.js';
import { descriptors, protobuf } from '../../src/protocols/grpc/protos/library.js';
import { upstream } from '../support/servers.js';
import {
  ask,
  connect,
  definitionIn,
  open,
  PROTO,
  serveGrpc,
  serveGrpcMocks,
} from './grpc-support.js';

const on = (method, response, more = {}) => ({ path: `/shop.Users/${method}`, response, ...more });
const ids = ({ messages }) => messages.map(({ id }) => id);
const rawCall = (client, path, bytes) =>
  new Promise((resolve) =>
    client.makeUnaryRequest(path, Buffer.from, Buffer.from, bytes, (error, got) =>
      resolve(error ?? got),
    ),
  );

describe('a unary call', () => {
  test('is matched by metadata and message, and answered from JSON', async () => {
    const { client, calls, verify } = await serveGrpcMocks({
      id: 'seven',
      path: 'shop.Users/Get',
      headers: { authorization: { glob: 'Bearer *' } },
      body: { fields: { id: 7 } },
      response: {
        json: { fullName: "User {{body 'id'}}", role: 'ADMIN' },
        headers: { 'x-trace': 1, 'x-city': '東京', etag: ['a', 'b'] },
      },
    });
    expect(await ask(client, 'Get', { id: 7 }, { authorization: 'Bearer x' })).toMatchObject({
      status: 'OK',
      messages: [{ full_name: 'User 7', role: 'ADMIN' }],
      headers: {
        'x-trace': '1',
        'x-city': '%e6%9d%b1%e4%ba%ac',
        etag: 'a, b',
        'x-mockover-served-by': 'mock',
        'x-mockover-mock': 'seven',
      },
    });
    verify('seven', { exactly: 1 });
    expect(calls('seven')).toMatchObject([{ method: 'POST', body: '{"id":7}' }]);

    const missed = await ask(client, 'Get', { id: 8 }, { authorization: 'Bearer x' });
    expect(missed.status).toBe('UNIMPLEMENTED');
    expect(missed.details).toMatch(/Close: seven wants body field id/);
    expect(missed.trailers['x-mockover-served-by']).toBe('strict');
  });

  test('a filter sees a field that has its default value', async () => {
    const { client } = await serveGrpcMocks(on('Get', {}, { body: { fields: { id: 0 } } }));
    expect(await ask(client, 'Get')).toMatchObject({ status: 'OK', messages: [{}] });
  });

  test('every type keeps its value in its JSON form', async () => {
    const { client, calls } = await serveGrpcMocks(on('Mirror', { json: '{{body}}' }));
    const sent = {
      big: '-9007199254740993',
      huge: '18446744073709551615',
      blob: Buffer.from('hi'),
      ratio: 0.1,
      flag: false,
      roles: ['ADMIN'],
      by_id: { '9007199254740993': { id: 1 } },
      by_flag: { '': 'no' },
      phone: '1',
      at: { seconds: '1', nanos: 500_000_000 },
      took: { seconds: '-2', nanos: -1000 },
      extra: { fields: { a: { listValue: { values: [{ numberValue: 1 }, { nullValue: 0 }] } } } },
      count: { value: 0 },
      mask: { paths: ['full_name'] },
      packed: { type_url: 'type.googleapis.com/shop.Query', value: Buffer.from([8, 3]) },
    };
    const { messages, details } = await ask(client, 'Mirror', sent);
    const { by_id, by_flag, ratio, extra, ...plain } = sent;
    expect(messages, details).toMatchObject([{ ...plain, by_flag: { false: 'no' } }]);
    await ask(client, 'Mirror', { ...messages[0], by_id, by_flag });
    expect(calls()[1].body).toBe(calls()[0].body);
    expect(calls()[0].body).toBe(
      '{"big":-9007199254740993,"huge":18446744073709551615,"blob":"aGk=","ratio":0.1,' +
        '"flag":false,"roles":["ADMIN"],' +
        '"by_id":{"9007199254740993":{"id":1,"full_name":"","role":"ROLE_UNSPECIFIED"}},' +
        '"by_flag":{"false":"no"},"phone":"1","at":"1970-01-01T00:00:01.500Z",' +
        '"took":"-2.000001s","extra":{"a":[1,null]},"count":0,"mask":"fullName",' +
        '"packed":{"@type":"type.googleapis.com/shop.Query","id":3}}',
    );
  });

  test.for([
    [{ code: 404, json: { message: 'gone' } }, 'NOT_FOUND', /^gone$/, 404],
    [{ code: 503 }, 'UNAVAILABLE', /^Service Unavailable$/, 503],
    [{ grpc: { error: 7 } }, 'PERMISSION_DENIED', /^$/, 403],
    [{ grpc: { error: { code: 'aborted', message: 'é {{body "id"}}' } } }, 'ABORTED', /^é 1$/, 409],
    [{ json: { id: 'x{{body "id"}}' } }, 'INTERNAL', /"id" must be a whole number, not "x1"/, 500],
    [{ fault: 'reset' }, 'UNAVAILABLE', /reset/, 503],
    [{ fault: 'truncate' }, 'INTERNAL', /cut off/, 500],
    [{ fault: 'hang' }, 'DEADLINE_EXCEEDED', /./, 504],
  ])('%j ends as a failure, in the log too', async ([response, status, details, code]) => {
    const { client, events, notes } = await serveGrpcMocks(on('Get', response));
    await ask(client, 'Watch');
    const options = response.fault === 'hang' ? { deadline: Date.now() + 300 } : {};
    const answer = await ask(client, 'Get', { id: 1 }, {}, options);
    expect([answer.status, answer.details]).toEqual([status, expect.stringMatching(details)]);
    await expect.poll(() => events.exchanges[1]?.code).toBe(code);
    expect(notes().at(-1)).toContain(`gRPC status ${status}`);
  });

  test('details go out as a google.rpc.Status, beside the trailers', async () => {
    const details = [
      { type: 'ErrorInfo', reason: 'NO_{{body "id"}}' },
      { type: 'google.rpc.RetryInfo', retryDelay: '1.5s' },
    ];
    const { client } = await serveGrpcMocks(
      on('Get', { grpc: { error: { code: 5, message: 'no', details }, trailers: { 'x-n': 3 } } }),
    );
    const { trailers } = await ask(client, 'Get', { id: 4 });
    const Status = detailTypes(new protobuf.Root()).get('Status');
    expect(trailers['x-n']).toBe('3');
    expect(decode(Status, trailers['grpc-status-details-bin'])).toMatchObject({
      code: 5,
      message: 'no',
      details: [
        { '@type': 'type.googleapis.com/google.rpc.ErrorInfo', reason: 'NO_4' },
        { retry_delay: '1.500s' },
      ],
    });
  });

  test("a client's retry policy gets past a failure in a sequence", async () => {
    const { url } = await serveGrpcMocks({
      path: '/shop.Users/Get',
      pick: 'sequence',
      responses: [{ code: 503 }, { grpc: { error: 14 } }, { json: { id: 1 } }],
    });
    const retryPolicy = {
      maxAttempts: 3,
      initialBackoff: '0.01s',
      maxBackoff: '0.01s',
      backoffMultiplier: 1,
      retryableStatusCodes: [14],
    };
    const config = JSON.stringify({ methodConfig: [{ name: [{}], retryPolicy }] });
    const client = connect(url, undefined, { 'grpc.service_config': config });
    expect(ids(await ask(client, 'Get'))).toEqual([1]);
  });

  test('state, scopes, scenarios, limits, webhooks and run-time mocks apply', async () => {
    const hook = await upstream();
    const { client, mock } = await serveGrpcMocks(
      on('Get', { json: { id: "{{counter 'n'}}" } }, { state: { increment: 'n' } }),
      on('Get', { json: { id: 99 } }, { scenario: 'odd' }),
    );
    const get = async (sent) => ids(await ask(client, 'Get', { id: 5 }, sent))[0];
    expect([await get(), await get(), await get({ 'x-mockover-scope': 'a' })]).toEqual([1, 2, 1]);
    expect(await get({ 'x-mockover-scenario': 'odd' })).toBe(99);

    const more = {
      'rate-limit': { max: 1, window: '1h' },
      webhooks: [{ url: hook.url, json: '{{body}}' }],
    };
    await mock(on('Get', { handler: () => ({ json: { id: 42 } }) }, more)).ready;
    expect(await get()).toBe(42);
    expect((await ask(client, 'Get')).status).toBe('RESOURCE_EXHAUSTED');
    await expect.poll(async () => String(await hook.seen[0]?.body)).toBe('{"id":5}');
  });

  test('an empty answer is fake data of the type', async () => {
    const { client } = await serveGrpcMocks({ path: '/shop.Users/*', response: { grpc: {} } });
    expect((await ask(client, 'Watch')).messages).toMatchObject([
      { id: expect.any(Number), full_name: expect.stringMatching(/\w \w/), role: 'ADMIN' },
    ]);
    const { status, details, messages } = await ask(client, 'Mirror');
    expect(status, details).toBe('OK');
    expect(messages[0].email).toContain('@');
  });

  test('a malformed message or an unknown method gets a status, and changes nothing', async () => {
    const { client } = await serveGrpcMocks(
      on('Get', { json: { id: "{{counter 'n'}}" } }, { state: { increment: 'n' } }),
    );
    for (const method of ['Get', 'Watch']) {
      expect(await rawCall(client, `/shop.Users/${method}`, [255, 255])).toMatchObject({
        code: 13,
        details: expect.stringContaining('is no shop.Query'),
      });
    }
    expect((await rawCall(client, '/shop.Users/Got', [])).details).toMatch(/No mock.*Close/);
    expect(ids(await ask(client, 'Get'))).toEqual([1]);
  });

  test('grpcs:// speaks TLS', async () => {
    const mocks = [on('Get', { json: { full_name: '{{ip}}' } })];
    const { client } = await serveGrpc({ from: 'grpcs://localhost:0', mocks });
    expect((await ask(client, 'Get')).messages[0].full_name).toMatch(/^(?:127\.0\.0\.1|::1)$/);
  });
});

describe('a stream', () => {
  test('has its messages, and then its error and trailers', async () => {
    const grpc = {
      messages: [{ json: { id: '{{index}}' } }],
      repeat: 3,
      interval: 5,
      error: 'DATA_LOSS',
      trailers: { 'x-count': 3 },
    };
    const { client } = await serveGrpcMocks(on('Watch', { grpc }));
    const answer = await ask(client, 'Watch');
    expect(ids(answer)).toEqual([0, 1, 2]);
    expect(answer).toMatchObject({ status: 'DATA_LOSS', trailers: { 'x-count': '3' } });
  });

  test('may be a JSON list, however long', async () => {
    const json = Array.from({ length: 500 }, (_, id) => ({ id }));
    const { client } = await serveGrpcMocks(on('Watch', { json }));
    expect((await ask(client, 'Watch')).messages).toEqual(json);
  });

  test('from the client is the list of its messages', async () => {
    const { client, calls } = await serveGrpcMocks(
      on('Add', { json: { id: "{{body '1.id'}}" } }, { body: { fields: { '0.id': 1 } } }),
      on('Add', { grpc: { messages: [{ json: { id: 9 } }] } }, { headers: { plan: 'yes' } }),
      on('Add', { json: { id: -1 } }),
    );
    const many = Array.from({ length: 3000 }, () => ({ id: 2 }));
    expect(ids(await ask(client, 'Add', [{ id: 1 }, { id: 5 }]))).toEqual([5]);
    expect(ids(await ask(client, 'Add', many))).toEqual([-1]);
    expect(ids(await ask(client, 'Add', [], { plan: 'yes' }))).toEqual([9]);
    expect(JSON.parse(calls()[0].body)).toMatchObject([{ id: 1 }, { id: 5 }]);
  });

  test('from the client is heard out by a mock that does not look at it', async () => {
    const { client, calls } = await serveGrpcMocks(on('Add', { json: { id: 1 } }));
    const { stream, done } = open(client, 'Add');
    stream.write({ id: 1 });
    await expect.poll(() => calls()[0]?.body).toContain('"id":1');
    stream.end({ id: 2 });
    expect((await done).status).toBe('OK');
    expect(JSON.parse(calls()[0].body)).toHaveLength(2);
  });

  test('both ways has a reply for each message, in order', async () => {
    const grpc = {
      messages: [{ json: { id: 100 } }],
      'on-message': [
        { body: { fields: { full_name: 'bye' } }, error: 'ABORTED' },
        {
          when: 'body.id > 0',
          state: { increment: 'n' },
          reply: [{ json: { id: "{{counter 'n'}}" }, delay: 5 }, { json: { id: "{{body 'id'}}" } }],
        },
      ],
      trailers: { heard: "{{counter 'n'}}" },
    };
    const { client, calls } = await serveGrpcMocks(on('Chat', { grpc }));
    const answer = await ask(client, 'Chat', [{ id: 7 }, { id: 0 }, { id: 8 }]);
    expect(ids(answer).filter((id) => id !== 100)).toEqual([1, 7, 2, 8]);
    expect(answer).toMatchObject({ status: 'OK', trailers: { heard: '2' } });
    expect(calls()[0].messages).toHaveLength(3);

    const { stream, done } = open(client, 'Chat');
    stream.write({ full_name: 'bye' });
    expect((await done).status).toBe('ABORTED');
    expect((await rawCall(client, '/shop.Users/Chat', [255, 255])).code).toBe(13);
  });

  test('stops when its client leaves', async () => {
    const grpc = { messages: [{ json: {} }], repeat: true, interval: 2 };
    const { client, events } = await serveGrpcMocks(on('Watch', { grpc }));
    const { stream, seen } = open(client, 'Watch', {});
    await expect.poll(() => seen.messages.length).toBeGreaterThan(2);
    stream.cancel();
    await expect.poll(() => events.exchanges[0].closed).toBe(true);
  });

  test.for(['reload', 'reset', 'close'])('ends with UNAVAILABLE at a %s', async (cause) => {
    const grpc = { messages: [{ json: {} }], 'keep-open': true };
    const server = await serveGrpcMocks(on('Watch', { grpc }));
    const { seen, done } = open(server.client, 'Watch', {});
    await expect.poll(() => seen.messages.length).toBe(1);
    await (cause === 'close' ? server.app.close() : server[cause]());
    expect((await done).status).toBe('UNAVAILABLE');
  });
});

describe('a reload', () => {
  test('fails no unary call', async () => {
    const mocks = (id) => [on('Get', { json: { id }, delay: '0ms..10ms' })];
    const { client, reload } = await serveGrpc({ mocks: mocks(0) });
    const statuses = new Set();
    const keepCalling = async () => {
      for (let id = 0; id !== 10; ) {
        const answer = await ask(client, 'Get');
        statuses.add(answer.status);
        id = ids(answer)[0];
      }
    };
    const calling = Array.from({ length: 5 }, keepCalling);
    for (let id = 1; id <= 10; id++) await reload({ mocks: mocks(id) });
    await Promise.all(calling);
    expect([...statuses]).toEqual(['OK']);
  });

  test('that takes the port away lets a call finish', async () => {
    const mocks = [on('Get', { json: { id: 1 }, delay: 300 })];
    const { client, reload, calls } = await serveGrpc({ mocks });
    const answer = ask(client, 'Get');
    await expect.poll(() => calls().length).toBe(1);
    await reload({ from: 'http://localhost:0', grpc: undefined, mocks: [] });
    expect(ids(await answer)).toEqual([1]);
  });
});

describe('reflection', () => {
  const folder = dirname(createRequire(import.meta.url).resolve('@grpc/reflection'));
  const reflect = (url, version, requests) => {
    const file = join(folder, `../proto/grpc/reflection/${version}/reflection.proto`);
    const { ServerReflection } = definitionIn(file, {}).grpc.reflection[version];
    return ask(connect(url, ServerReflection), 'ServerReflectionInfo', requests);
  };

  test.for(['v1', 'v1alpha'])(
    '%s lists the services, and describes them whole',
    async (version) => {
      const { url } = await serveGrpc({});
      const requests = [{ listServices: '*' }, { fileContainingSymbol: 'shop.Users' }];
      const [listed, described] = (await reflect(url, version, requests)).messages;
      expect(listed.listServicesResponse.service).toEqual([{ name: 'shop.Users' }]);
      const [own, ...imported] = described.fileDescriptorResponse.fileDescriptorProto.map((bytes) =>
        descriptors.FileDescriptorProto.decode(bytes).toJSON(),
      );
      expect(own).toMatchObject({ package: 'shop', syntax: 'proto3' });
      expect(own.dependency).toHaveLength(6);
      expect(imported.map(({ name }) => name).sort()).toEqual(own.dependency.sort());
      const { field, nestedType, oneofDecl } = own.messageType[2];
      expect(nestedType.map(({ name }) => name)).toEqual(['ByIdEntry', 'ByFlagEntry']);
      expect(oneofDecl).toEqual([{ name: 'contact' }, { name: '_flag' }]);
      expect(field[4]).toMatchObject({ type: 'TYPE_BOOL', oneofIndex: 1, proto3Optional: true });
    },
  );

  test('can be turned off', async () => {
    const { url } = await serveGrpc({ grpc: { proto: PROTO, reflection: false } });
    expect((await reflect(url, 'v1', [{ listServices: '*' }])).status).toBe('UNIMPLEMENTED');
  });
});
