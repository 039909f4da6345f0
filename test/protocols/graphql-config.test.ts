import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { errorOfMock, errorsIn, warningsIn } from '../support/config.js';
import { mockWith } from './graphql-support.js';

/** The lines given start at line 7, column 13. */
const config = (...lines) => `mappings:
  - from: http://localhost:1
    mocks:
      - path: /
        response:
          graphql:
${lines.map((line) => `            ${line}`).join('\n')}
`;

test('a mistake in an inline schema is shown at its spot in the config', async () => {
  const lines = ['schema: |', '  type User { id: ID }', '  type Query { a: User b: Usr }'];
  expect(await errorsIn(config(...lines))).toEqual([
    'mockover.yaml:9:39 the GraphQL schema is not valid: Unknown type "Usr". Did you mean "User"?',
  ]);
  expect(await errorsIn(config('schema: "type Query { a Int }"'))).toEqual([
    expect.stringMatching(/^mockover.yaml:7:37 .*Expected ":", found Name "Int"/),
  ]);
});

test('a mistake in a schema file is shown in that file', async () => {
  const errorsWith = (second) =>
    errorsIn({
      'mockover.yaml': config('schema-file: [a.gql, b.gql]'),
      'a.gql': 'type Query { a: Int }\ninterface Named { name: String }',
      ...(second !== undefined && { 'b.gql': second }),
    });
  expect(await errorsWith('\ntype Query { b: Int }')).toEqual([
    expect.stringMatching(/^b.gql:2:6 .*only one type named "Query"/),
  ]);
  expect(await errorsWith('type B {\n  b: Int\n')).toEqual([
    expect.stringMatching(/^b.gql:2:8 .*EOF/),
  ]);
  expect(await errorsWith('\n\ntype B implements Named { b: Int }')).toEqual([
    expect.stringMatching(/^b.gql:3:1 .*Named.name expected/),
  ]);
  expect(await errorsWith('')).toEqual([expect.stringMatching(/^b.gql:1:1 .*EOF/)]);
  expect(await errorsWith(undefined)).toEqual([
    expect.stringMatching(/^mockover.yaml:7:34 cannot read .*b.gql: it does not exist/),
  ]);
});

test('a value that does not fit is shown at its spot, in a lone entry and in a list', async () => {
  const text = config(
    'schema: "type Query { a: [Int] b: [Int] }"',
    'resolvers:',
    '  Query.a: {json: [1, two, "{{index}}"]}',
    '  Query.b: [{json: [1.5]}]',
  );
  expect(await errorsIn(text)).toEqual([
    'mockover.yaml:9:35 "two" does not fit the type Int. Give a whole number of up to 32 bits.',
    expect.stringMatching(/^mockover.yaml:10:33 1.5 does not fit/),
  ]);
});

const resolver = (key, value) => ({ resolvers: { [key]: value } });

test.for([
  [{ schema: undefined }, 'has no schema'],
  [{ schema: 'api.graphql' }, 'Name a file in "schema-file"'],
  [{ 'schema-file': 'a.gql' }, 'both "schema" and "schema-file"'],
  [{ schema: 'type A { a: Int }' }, 'Query root type must be provided'],
  [{ schema: 'type Query {\n a: B }' }, 'line 2, column 5'],
  [resolver('Qeury.user', 'x'), 'no object type "Qeury". Did you mean "Query"?'],
  [resolver('Query.usr', 'x'), 'Query has no field "usr". Did you mean "user"?'],
  [resolver('hello', 'x'), 'Did you mean "Query.hello"?'],
  [resolver('Subscription.tick', '1'), 'Move it to "subscriptions"'],
  [resolver('Query.user', { args: { ids: 1 } }), 'no argument "ids". Did you mean "id"?'],
  [resolver('Mutation.addUser', { args: { '$.input.nmae': 1 } }), 'UserInput has no field "nmae"'],
  [resolver('Query.hello', { json: 'a', error: 'b' }), 'both "json" and "error"'],
  [resolver('Query.hello', { response: 'a' }), 'The content goes in "json"'],
  [resolver('Query.hello', { error: '{{nope 1}}' }), 'nope'],
  [resolver('Query.count', 'many'), '"many" does not fit the type Int!'],
  [resolver('Query.count', { json: null }), 'null does not fit the type Int!'],
  [resolver('Query.users', { json: { id: 1 } }), 'Give a list'],
  [resolver('Query.user', { json: { role: 'ADMN' } }), 'Did you mean "ADMIN"?'],
  [resolver('Query.node', { json: { __typename: 'Pots' } }), 'Did you mean "Post"?'],
  [{ subscriptions: { tock: {} } }, 'Did you mean "tick"?'],
  [{ subscriptions: { 'Query.count': {} } }, 'Move it to "resolvers"'],
  [{ subscriptions: { tick: {}, 'Subscription.tick': {} } }, '"tick" is here twice'],
  [{ subscriptions: { tick: { messages: [{ json: [] }] } } }, 'does not fit the type Int'],
])('%j is refused', async ([graphql, message]) => {
  expect(await errorOfMock(mockWith(graphql))).toContain(message);
});

test('a misspelt key and an entry that is never reached are warnings', async () => {
  const text = config(
    'schema: "type Query { me: User tag: String } type User { name: String boss: User }"',
    'resolvers:',
    '  Query.me: {json: {nmae: Ada, bossId: 2}}',
    '  Query.tag: [a, b]',
  );
  expect(await warningsIn(text)).toEqual([
    expect.stringContaining('User has no field "nmae". Did you mean "name"?'),
    expect.stringContaining('the entry before this always answers'),
  ]);
});

test('the example loads without a warning', async () => {
  const example = readFileSync(new URL('../../examples/graphql.yaml', import.meta.url), 'utf8');
  expect(await warningsIn(example)).toEqual([]);
});
