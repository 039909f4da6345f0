import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { errorsIn, errorsOfMapping, prepareFiles } from '../support/config.js';
import { folderWith } from '../support/servers.js';
import { ask, PROTO, serveGrpc } from './grpc-support.js';

const START = 'mappings:\n  - from: grpc://localhost:0\n    grpc:\n';
const inline = (...lines) =>
  `${START}      proto: |\n${['syntax = "proto3";', ...lines].map((one) => `        ${one}\n`).join('')}`;

test.for([
  [['message A {', '  int32 id 1;', '}'], /^mockover.yaml:7:11 the proto is not valid: illegal/],
  [['message A {', '  int32 a = 1;', '  int32 b = 1;', '}'], /^mockover.yaml:8:11 .*duplicate id/],
  [['import "no.proto";'], /^mockover.yaml:6:17 cannot find the import "no.proto"/],
  [['message User {', '  Usre boss = 1;', '}'], /^mockover.yaml:7:11 unknown type.*mean "User"/],
  [['message A {}', 'service S { rpc M (A) returns (Gone); }'], /^mockover.yaml:7:40 unknown/],
])('a mistake in an inline proto is shown at its line: %j', async ([lines, error]) => {
  expect(await errorsIn(inline(...lines))).toEqual([expect.stringMatching(error)]);
});

test('a mistake in an imported file is shown there', async () => {
  const files = {
    'mockover.yaml': `${START}      proto-files: [a.proto, gone.proto]\n      import-paths: [lib]\n`,
    'a.proto': '\ufeffsyntax = "proto3";\r\nimport "sub/b.proto";\r\n',
    'lib/sub/b.proto': 'syntax = "proto3";\n\nmesage B {}\n',
  };
  expect((await errorsIn(files)).sort()).toEqual([
    expect.stringMatching(/^b.proto:3:1 the proto is not valid/),
    expect.stringMatching(/^mockover.yaml:4:30 cannot read .*gone.proto/),
  ]);
});

test('files are found through the import paths, with the usual annotations', async () => {
  const folder = folderWith({
    'shop/types.proto': 'syntax = "proto3"; package shop; message User { int32 id = 1; }',
    'shop/users.proto': `syntax = "proto3";
      package shop;
      import "google/api/annotations.proto";
      import "google/protobuf/empty.proto";
      import "shop/types.proto";
      service Users {
        rpc Get (google.protobuf.Empty) returns (User) { option (google.api.http) = {get: "/u"}; }
      }`,
    'user.json': '{"id": 3}',
  });
  const { client, app } = await serveGrpc({
    grpc: { 'proto-files': ['shop/users.proto', 'shop/types.proto'], 'import-paths': folder },
    mocks: [{ path: '/shop.Users/Get', response: { file: join(folder, 'user.json') } }],
  });
  expect((await ask(client, 'Get')).messages).toEqual([{ id: 3 }]);
  expect(app.prepared.warnings).toEqual([]);
  expect(app.prepared.setting.watched).toContain(join(folder, 'shop/types.proto'));
});

const get = (response, more = {}) => ({ path: '/shop.Users/Get', response, ...more });
const mirror = (json) => get({ json }, { path: '/shop.Users/Mirror' });

test.for([
  [get({}, { path: '/shop.Users/Gte' }), /path the protos have no.*mean "\/shop.Users\/Get"/],
  [get({}, { path: 'Users/Get' }), /mean "\/shop.Users\/Get"/],
  [get({ json: { ful_name: '{{uuid}}' } }), /json.ful_name .*no field.*mean "full_name"/],
  [get({ json: { line_manager: { id: 'x' } } }), /line_manager.id .*must be a whole number/],
  [get({ json: { id: 2 ** 31 } }), /from -2147483648 to 2147483647/],
  [get({ json: { role: 'ADMNI' } }), /Did you mean "ADMIN"/],
  [get({ raw: 'hello' }), /must be JSON/],
  [mirror({ email: 'a', phone: 'b' }), /one oneof/],
  [mirror({ at: 'noon' }), /must be a time/],
  [mirror({ roles: 'ADMIN' }), /must be a list/],
  [get({ patch: { nope: 1 } }), /no field "nope"/],
  [get({ patch: {} }, { path: '/shop.Users/Watch' }), /cannot be patched/],
  [get({ grpc: { error: 'NOT_FUND' } }), /Did you mean "NOT_FOUND"/],
  [get({ grpc: { error: { code: 5, mesage: '' } } }), /Did you mean "message"/],
  [get({ grpc: { error: { code: 5, details: [{ type: 'ErorInfo' }] } } }), /mean "ErrorInfo"/],
  [get({ grpc: { messages: [{ json: {} }, { json: {} }] } }), /answers with one message/],
  [get({ grpc: { 'on-message': [] } }), /does not stream both ways/],
  [get({ grpc: {}, code: 404 }), /Use "grpc.error"/],
  [get({ sse: ['a'] }), /"sse" does not apply/],
  [get({}, { queries: { a: 1 } }), /"queries" does not apply/],
  [get({}, { method: 'GET' }), /"method" does not apply/],
  [get({}, { path: '/shop.Users/Chat', body: 'x' }), /Move the filter to "on-message"/],
])('a mock is held against the protos: %j', async ([mock, error]) => {
  const mapping = { from: 'grpc://localhost:0', to: 'grpc://localhost:1', grpc: { proto: PROTO } };
  expect(await errorsOfMapping({ ...mapping, mocks: [mock] })).toEqual([
    expect.stringMatching(error),
  ]);
});

test('a message needs protos', async () => {
  const mapping = { from: 'grpc://localhost:0', mocks: [get({ json: {} })] };
  expect(await errorsOfMapping(mapping)).toEqual([expect.stringContaining('Add its proto')]);
});

test('the example is valid', async () => {
  await prepareFiles(readFileSync(new URL('../../examples/grpc.yaml', import.meta.url)));
});
