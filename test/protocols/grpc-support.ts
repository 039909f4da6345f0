import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as grpc from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { onTestFinished } from 'vitest';
import { stringify } from 'yaml';
import { steeringOf } from '../../src/app/library.js';
import { ca, caFolder, folderWith, run } from '../support/servers.js';

export const PROTO = `syntax = "proto3";
package shop;
import "google/protobuf/any.proto";
import "google/protobuf/duration.proto";
import "google/protobuf/field_mask.proto";
import "google/protobuf/struct.proto";
import "google/protobuf/timestamp.proto";
import "google/protobuf/wrappers.proto";
service Users {
  rpc Get (Query) returns (User);
  rpc Watch (Query) returns (stream User);
  rpc Add (stream User) returns (User);
  rpc Chat (stream User) returns (stream User);
  rpc Mirror (Everything) returns (Everything);
}
enum Role { ROLE_UNSPECIFIED = 0; ADMIN = 1; }
message Query { int32 id = 1; }
message User { int32 id = 1; string full_name = 2; Role role = 3; User line_manager = 4; }
message Everything {
  int64 big = 1;
  uint64 huge = 2;
  bytes blob = 3;
  float ratio = 4;
  optional bool flag = 5;
  repeated Role roles = 6;
  map<int64, User> by_id = 7;
  map<bool, string> by_flag = 8;
  oneof contact { string email = 9; string phone = 10; }
  google.protobuf.Timestamp at = 11;
  google.protobuf.Duration took = 12;
  google.protobuf.Struct extra = 13;
  google.protobuf.Int32Value count = 14;
  google.protobuf.FieldMask mask = 15;
  google.protobuf.Any packed = 16;
}
`;

export const definitionIn = (file, options = { keepCase: true }) =>
  grpc.loadPackageDefinition(loadSync(file, { longs: String, enums: String, ...options }));

export const usersService = () =>
  definitionIn(join(folderWith({ 'shop.proto': PROTO }), 'shop.proto')).shop.Users;

export function connect(url, Service = usersService(), options = {}) {
  const security = url.startsWith('grpcs')
    ? grpc.credentials.createSsl(Buffer.from(ca()))
    : grpc.credentials.createInsecure();
  const client = new Service(`localhost:${url.split(':').at(-1)}`, security, {
    'grpc.enable_http_proxy': 0,
    'grpc.use_local_subchannel_pool': 1,
    ...options,
  });
  onTestFinished(() => client.close());
  return client;
}

/** Starts a gRPC mapping from a file, with a client for it. */
export async function serveGrpc(mapping) {
  const file = join(folderWith(), 'mockover.yaml');
  const write = (changes) => {
    const one = { from: 'grpc://localhost:0', grpc: { proto: PROTO }, ...mapping, ...changes };
    writeFileSync(file, stringify({ tls: { dir: caFolder() }, mappings: [one] }));
  };
  write();
  const server = await run(file);
  const reload = (changes) => {
    write(changes);
    return server.app.reload();
  };
  const steering = steeringOf(server.app.controls, '');
  return { ...server, ...steering, reload, client: connect(server.url) };
}

export const serveGrpcMocks = (...mocks) => serveGrpc({ mocks });

export function metadata(entries = {}) {
  const made = new grpc.Metadata();
  for (const [name, value] of Object.entries(entries)) made.add(name, value);
  return made;
}

/** Starts a call of any shape. `done` gives all that came back. */
export function open(client, name, request, sent = {}, options = {}) {
  const { requestStream, responseStream } = client[name];
  const seen = { messages: [], headers: undefined };
  const stream = client[name](
    ...(requestStream ? [] : [request]),
    metadata(sent),
    options,
    ...(responseStream ? [] : [(_, message) => message && seen.messages.push(message)]),
  );
  stream.on('error', () => {}).on('data', (message) => seen.messages.push(message));
  stream.on('metadata', (first) => Object.assign(seen, { headers: first.getMap() }));
  const ended = responseStream && new Promise((resolve) => stream.on('end', resolve));
  const done = new Promise((resolve) => stream.on('status', resolve)).then(async (status) => {
    await ended;
    const { code, details } = status;
    return { ...seen, status: grpc.status[code], details, trailers: status.metadata.getMap() };
  });
  return { stream, seen, done };
}

/** A whole call. For a method that takes a stream, `request` is a list. */
export function ask(client, name, request = {}, ...rest) {
  const { stream, done } = open(client, name, request, ...rest);
  if (!client[name].requestStream) return done;
  for (const message of request) stream.write(message);
  stream.end();
  return done;
}
