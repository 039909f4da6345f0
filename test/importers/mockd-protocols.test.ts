import { join } from 'node:path';
import { createClient } from 'graphql-ws';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { ask, connect, definitionIn } from '../protocols/grpc-support.js';
import { connect as connectMqtt, receives, subscriber } from '../protocols/mqtt-clients.js';
import { call, post, postJson } from '../support/client.js';
import { folderWith } from '../support/servers.js';
import { BOTH_WAYS, fileOf, http, withoutPlaces } from './mockd-support.js';
import { serveForeign, translate } from './support.js';

const SCHEMA = `
  type Query { book(id: ID!): Book  books: [Book!]!  shut: Boolean  motto: String }
  type Mutation { order(count: Int!): Order! }
  type Subscription { sold(shop: String): Book }
  type Book { id: ID!  title: String!  note: String }
  type Order { count: Int! }
`;

const PROTO = `syntax = "proto3";
package post;
service Office {
  // rpc Weigh (stream Parcel) returns (stream Parcel);
  rpc Weigh (Parcel) returns (Parcel);
  rpc Track (Parcel) returns (stream Parcel);
  rpc Load (stream Parcel) returns (Parcel);
  rpc Sort (stream Parcel) returns (stream Parcel);
  rpc Lose (Parcel) returns (Parcel);
}
message Parcel { string label = 1; int32 grams = 2; }
`;

const grpcMock = (methods, more = { protoFile: PROTO }) => ({
  type: 'grpc',
  grpc: { port: 50_100, services: { 'post.Office': { methods } }, ...more },
});
const officeAt = (url) =>
  connect(url, definitionIn(join(folderWith({ 'a.proto': PROTO }), 'a.proto')).post.Office);

const envelope = (body) =>
  `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${body}</s:Body></s:Envelope>`;

test('gRPC and MQTT mocks become a mapping for each port', async () => {
  const topics = [{ topic: 'bell/+', onPublish: { response: { payload: 'ding' } } }];
  const { config, warnings } = await translate(
    fileOf([
      http('/a'),
      grpcMock({ Weigh: { response: { grams: 1 }, delay: '5ms' } }),
      grpcMock({ Track: { responses: [{ grams: 2 }], streamDelay: '1s' } }),
      { mqtt: { port: 1900, topics } },
      { enabled: false, mqtt: { port: 1901 } },
    ]),
  );
  expect(warnings).toEqual([]);
  expect(config.mappings.slice(1)).toEqual([
    {
      from: 'grpc://localhost:50100',
      grpc: { proto: PROTO, reflection: false },
      mocks: [
        { path: '/post.Office/Weigh', response: { delay: '5ms', json: { grams: 1 } } },
        {
          path: '/post.Office/Track',
          response: { grpc: { messages: [{ json: { grams: 2 } }], interval: '1s' } },
        },
      ],
    },
    {
      from: 'mqtt://localhost:1900',
      mocks: [{ topic: 'bell/+', response: { mqtt: { reply: { raw: 'ding' } } } }],
    },
  ]);
});

describe.each(BOTH_WAYS)('%s', (_, serve) => {
  test('GraphQL is resolved, and what the file leaves out is null', async () => {
    const graphql = {
      path: '/graphql',
      schemaFile: 'shop.graphql',
      resolvers: {
        'Query.books': { response: [{ id: '1', title: 'Kim' }] },
        'Query.book': {
          match: { args: { id: '1' } },
          response: { id: '{{args.id}}', title: 'Kim' },
        },
        'Query.shut': {
          error: { message: 'Closed', path: ['shut'], extensions: { code: 'SHUT' } },
        },
        'Mutation.order': { response: { count: '{{args.count}}' } },
      },
      subscriptions: {
        sold: {
          events: [
            { data: { id: '1', title: '{{vars.shop}}' } },
            { data: { id: '2', title: 'b' } },
          ],
          timing: { randomDelay: '1ms-2ms' },
        },
      },
    };
    const { url, warnings } = await serve({ ...fileOf([{ graphql }]), 'shop.graphql': SCHEMA });
    const run = async (query) => (await postJson(`${url}/graphql`, { query })).json();
    expect(warnings).toEqual([]);
    expect(
      await run('{ books { note } a: book(id: 1) { id } b: book(id: 2) { id } motto }'),
    ).toEqual({
      data: { books: [{ note: null }], a: { id: '1' }, b: null, motto: null },
    });
    expect(await run('mutation { order(count: 3) { count } }')).toEqual({
      data: { order: { count: 3 } },
    });
    expect((await run('{ shut }')).errors).toMatchObject([
      { message: 'Closed', path: ['shut'], extensions: { code: 'SHUT' } },
    ]);
    expect((await run('{ __schema { types { name } } }')).data).toBeUndefined();

    const client = createClient({
      url: `${url.replace('http', 'ws')}/graphql`,
      webSocketImpl: WebSocket,
    });
    onTestFinished(() => client.dispose());
    const titles = [];
    for await (const { data } of client.iterate({
      query: 'subscription { sold(shop: "a") { title } }',
    }))
      titles.push(data.sold.title);
    expect(titles).toEqual(['a', 'b']);
  });

  test('SOAP operations answer, fail and have a WSDL', async () => {
    const wsdl = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/"><portType name="Till">
      <operation name="Sum"/><operation name="Void"/></portType></definitions>`;
    const operations = {
      Sum: {
        soapAction: 'urn:sum',
        response: '<R>{{add request.a request.b}} {{xpath://Sum/a}}</R>',
      },
      Void: {
        match: { xpath: { '//id/text()': '7' } },
        fault: { code: 'soap:Client', message: 'Too late', detail: '<day>1</day>' },
      },
    };
    const { url, warnings } = await serve({
      ...fileOf([{ soap: { path: '/till', wsdlFile: 'till.wsdl', operations } }]),
      'till.wsdl': wsdl,
    });
    const send = (body, headers) =>
      post(`${url}/till`, envelope(body), { 'Content-Type': 'text/xml', ...headers });
    expect(warnings).toEqual([]);
    const sum = await send('<Sum><a>2</a><b>3</b></Sum>', { SOAPAction: '"urn:sum"' });
    expect(sum.text).toMatch(/Body>\s*<R>5 2<\/R>/);
    const fault = await send('<Void><id>7</id></Void>');
    expect([fault.status, fault.text]).toEqual([
      500,
      expect.stringMatching(/Client.*Too late.*<day>/s),
    ]);
    expect((await call(`${url}/till?wsdl`)).text).toContain('portType');
  });

  test('gRPC calls of all four shapes are answered', async () => {
    const label = { label: 'to {{request.body.label}}' };
    const protos = { protoFiles: ['office.proto'], importPaths: ['protos'] };
    const { urls, warnings } = await serve({
      ...fileOf([
        grpcMock(
          {
            Weigh: { response: { ...label, grams: '{{randomInt 5 5}}' } },
            Track: { responses: [{ label: 'sent' }, label], streamDelay: '1ms' },
            Load: { match: { request: { grams: 2 } }, response: label },
            Sort: { responses: [label, { label: 'last' }] },
            Lose: {
              error: {
                code: 'NOT_FOUND',
                message: 'Gone',
                details: { retry_info: { retry_delay: '500ms' } },
              },
            },
          },
          protos,
        ),
        grpcMock(
          {
            Weigh: {
              match: { metadata: { desk: 'air*' }, request: { grams: 9 } },
              response: { label: 'air' },
            },
          },
          protos,
        ),
      ]),
      'protos/office.proto': PROTO,
    });
    expect([urls.length, warnings]).toEqual([1, []]);
    const office = officeAt(urls[0]);
    const labels = async (...args) => (await ask(office, ...args)).messages.map((one) => one.label);
    const parcels = [
      { label: 'a', grams: 1 },
      { label: 'b', grams: 2 },
    ];
    expect((await ask(office, 'Weigh', parcels[0])).messages).toEqual([
      { label: 'to a', grams: 5 },
    ]);
    expect(await labels('Weigh', { grams: 9 }, { desk: 'airmail' })).toEqual(['air']);
    expect(await labels('Track', parcels[0])).toEqual(['sent', 'to a']);
    expect(await labels('Load', parcels)).toEqual(['to b']);
    expect((await ask(office, 'Load', parcels.toReversed())).status).toBe('UNIMPLEMENTED');
    expect(await labels('Sort', parcels.slice(0, 1))).toEqual(['to a']);
    expect(await labels('Sort', [...parcels, ...parcels])).toEqual(['to a', 'last']);
    expect(await ask(office, 'Lose')).toMatchObject({
      status: 'NOT_FOUND',
      details: 'Gone',
      trailers: { 'grpc-status-details-bin': expect.any(Buffer) },
    });
  });

  test('an MQTT broker publishes, replies, forwards and knows its users', async () => {
    const mqtt = {
      port: 1900,
      auth: {
        enabled: true,
        users: [
          { username: 'hub', password: 'a', acl: [{ topic: '#', access: 'readwrite' }] },
          { username: 'eye', password: 'b', acl: [{ topic: 'lamps/#', access: 'read' }] },
        ],
      },
      topics: [
        {
          topic: 'lamps/{device_id}',
          retain: true,
          deviceSimulation: { enabled: true, deviceCount: 2, deviceIdPattern: 'l{index}' },
          messages: [{ payload: '{{deviceId}} on', interval: '1h', repeat: true }],
        },
        {
          topic: 'do/+',
          qos: 1,
          onPublish: {
            response: { payload: '{{topic}} {{message.payload}} {{payload.n}}' },
            forward: 'done/log',
          },
        },
      ],
    };
    const { url, warnings } = await serve(fileOf([{ mqtt }]));
    expect(warnings).toEqual([]);
    await expect(connectMqtt(url, { username: 'hub', password: 'b' })).rejects.toThrow();
    const eye = await subscriber(url, 'lamps/#', { username: 'eye', password: 'b' });
    await expect.poll(() => eye.got.toSorted()).toEqual(['lamps/l1 l1 on', 'lamps/l2 l2 on']);
    await expect(eye.subscribeAsync('do/#')).rejects.toThrow();
    const hub = await subscriber(url, ['do/+/response', 'done/log'], {
      username: 'hub',
      password: 'a',
    });
    await hub.publishAsync('do/it', '{"n":1}');
    await receives(hub, ['done/log {"n":1}', 'do/it/response do/it {"n":1} 1']);
  });
});

test('a slip in one part of a service leaves the others served', async () => {
  const resolvers = { 'Query.lost': { response: 1 }, 'Query.motto': { response: 'Read' } };
  const { urls, warnings } = await serveForeign(
    fileOf([
      { graphql: { path: '/graphql', schema: SCHEMA, resolvers } },
      { graphql: { path: '/broken', schema: 'type {' } },
      grpcMock({
        Weigh: { response: { colour: 'red' } },
        Lose: { error: { code: 'ABORTED', details: { type: 'Mishap' } } },
      }),
      { mqtt: { topics: [{ topic: 'a/+', messages: [{ payload: 'x' }] }] } },
    ]),
  );
  expect(withoutPlaces(warnings)).toEqual([
    'the schema has no Query.lost, so this is left out.',
    expect.stringMatching(/schema is not valid.* 501\.$/),
    expect.stringMatching(/"colour".* 501\.$/),
    'this detail is no known message, so it is not sent.',
    'these are not published, since that needs a topic without wildcards.',
  ]);
  const asked = (path) => postJson(urls[0] + path, { query: '{ motto }' });
  expect([(await asked('/graphql')).json(), (await asked('/broken')).status]).toEqual([
    { data: { motto: 'Read' } },
    501,
  ]);
  const office = officeAt(urls[1]);
  expect([(await ask(office, 'Weigh')).status, (await ask(office, 'Lose')).status]).toEqual([
    'UNIMPLEMENTED',
    'ABORTED',
  ]);
});
