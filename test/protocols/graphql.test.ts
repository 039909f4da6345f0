import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { describe, expect, test } from 'vitest';
import { post } from '../support/client.js';
import { folderWith } from '../support/servers.js';
import { serveGraphql } from './graphql-support.js';

const resolving = (resolvers) => serveGraphql({ resolvers });

describe('resolvers', () => {
  test('aliases, fragments, variables, defaults and directives are really executed', async () => {
    const { ask } = await resolving({
      'Query.hello': 'Hello {{args.name}}',
      'Query.users': { json: [{ id: 1, name: 'Ada', nickname: null, role: 'ADMIN' }] },
      'User.greeting': 'Hi {{parent.name}}',
    });
    const query = `query ($who: String, $no: Boolean!) {
      a: hello(name: $who) b: hello users { ...Parts age @include(if: $no) }
    } fragment Parts on User { id nickname role greeting }`;
    expect(await ask(query, { who: '"Bo" <b>', no: false })).toEqual({
      data: {
        a: 'Hello "Bo" <b>',
        b: 'Hello you',
        users: [{ id: '1', nickname: null, role: 'ADMIN', greeting: 'Hi Ada' }],
      },
    });
  });

  test('the first entry that holds answers, and an error has its location and path', async () => {
    const { ask } = await resolving({
      'Query.user': [
        { args: { id: 1 }, json: { name: 'Ada' } },
        { when: 'args.id == 2', error: { message: 'Gone', path: ['people', 0] } },
        { error: { message: 'No user {{args.id}}', extensions: { id: '{{args.id}}' } } },
      ],
    });
    const locations = (line) => [{ line, column: 1 }];
    expect(
      await ask('{ a: user(id: 1) { name }\nb: user(id: 2) { id }\nc: user(id: 3) { id } }'),
    ).toEqual({
      data: { a: { name: 'Ada' }, b: null, c: null },
      errors: [
        { message: 'Gone', locations: locations(2), path: ['people', 0] },
        { message: 'No user 3', locations: locations(3), path: ['c'], extensions: { id: '3' } },
      ],
    });
  });

  test('when no entry holds, or it has no value, the field is as without a resolver', async () => {
    const { ask } = await resolving({
      'Mutation.addUser': { args: { '$.input.age': { lt: 18 } }, error: 'Too young' },
      'User.name': { delay: '40ms' },
    });
    const add = (age) =>
      ask(`mutation { addUser(input: {name: "Cy", age: ${age}}) { user { name } } }`);
    expect(await add(9)).toMatchObject({ data: null, errors: [{ message: 'Too young' }] });
    const start = performance.now();
    expect(await add(30)).toEqual({ data: { addUser: { user: { name: 'Cy' } } } });
    expect(performance.now() - start).toBeGreaterThan(35);
  });

  test('text is JSON only for a field that cannot take it as it is', async () => {
    const { ask } = await resolving({
      'Query.hello': '{"a": 1}',
      'Query.ready': true,
      'Query.count': 7,
    });
    expect((await ask('{ hello ready count }')).data).toEqual({
      hello: '{"a": 1}',
      ready: true,
      count: 7,
    });
  });

  test('a value may come from a file, a script, a handler or a fake', async () => {
    const folder = folderWith({ 'users.json': '[{"name": "Filed"}]' });
    const { ask } = await resolving({
      'Query.users': { file: `${folder}/users.json` },
      'Query.user': { script: 'res.setBody({ name: "No. " + req.context.args.id })' },
      'Query.hello': { handler: () => ({ json: 'handled' }) },
      'Query.count': { fake: { type: 'integer', minimum: 4, maximum: 4 } },
    });
    expect(await ask('{ users { name } user(id: 5) { name } hello count }')).toEqual({
      data: { users: [{ name: 'Filed' }], user: { name: 'No. 5' }, hello: 'handled', count: 4 },
    });
  });

  test('a resolver that fails spoils only its field, and changes no state', async () => {
    const { ask, notes } = await resolving({
      'Query.hello': { state: { increment: 'n' }, script: 'throw new Error("boom")' },
      'Query.user': { json: '{{args.id}}' },
      'Query.count': { json: "{{counter 'n'}}" },
    });
    const { data, errors } = await ask('{ hello user(id: 1) { id } __typename }');
    expect(data).toEqual({ hello: null, user: null, __typename: 'Query' });
    expect(errors.map(({ message }) => message).sort()).toEqual([
      '"1" does not fit the type User. Give a map of its fields.',
      expect.stringMatching(/^The mock api failed: .*boom/),
    ]);
    expect((await ask('{ count }')).data).toEqual({ count: 0 });
    expect(notes().join()).toContain('boom');
  });

  test('mutations run in turn, lose no update, and keep to their scope', async () => {
    const { ask, endpoint } = await resolving({
      'Mutation.bump': { state: { increment: 'n' }, json: "{{counter 'n'}}" },
    });
    await Promise.all(Array.from({ length: 20 }, () => ask('mutation { bump }')));
    expect((await ask('mutation { a: bump b: bump }')).data).toEqual({ a: 21, b: 22 });
    const scoped = await post(endpoint, '{"query": "mutation { bump }"}', {
      'X-Mockover-Scope': 'x',
    });
    expect(scoped.json().data).toEqual({ bump: 1 });
  });

  test('an abstract type goes by __typename or else by fit, and lends its resolvers', async () => {
    const { ask } = await resolving({
      'Query.search': { json: [{ __typename: 'Post' }, { title: 'T' }, { name: 'N' }] },
      'Node.id': 'a {{parent.__typename}}',
    });
    const { data } = await ask('{ search { ... on Node { id } } }');
    expect(data.search).toEqual([{ id: 'a Post' }, { id: 'a Post' }, { id: 'a User' }]);
  });

  test('integers past 2^53 survive literals, variables and values', async () => {
    const long = '9007199254740993';
    const { endpoint } = await resolving({
      'Query.same': { json: '{{args.value}}' },
      'Query.users': { json: [{ id: BigInt(long), points: BigInt(long) }] },
    });
    const query = `query ($n: BigInt, $id: ID!) { a: same(value: ${long}) b: same(value: $n) user(id: $id) { id } users { id points } }`;
    const answer = await post(
      endpoint,
      `{"query": "${query}", "variables": {"n": ${long}, "id": ${long}}}`,
    );
    expect(answer.text).toBe(
      `{"data":{"a":${long},"b":${long},"user":{"id":"${long}"},"users":[{"id":"${long}","points":${long}}]}}`,
    );
  });
});

describe('fake data', () => {
  test('suits the type and the name of its field', async () => {
    const { ask } = await serveGraphql();
    const { data, errors } = await ask(`{ node { id } search { __typename } users {
      name email age role active joined site contact settings points friends(first: 1) { id } } }`);
    expect(errors).toBeUndefined();
    expect(data.users.length).toBeGreaterThan(1);
    expect(data.users[0]).toEqual({
      name: expect.stringMatching(/^\S+ \S+/),
      email: expect.stringContaining('@'),
      age: expect.toSatisfy((age) => age >= 18 && age <= 80),
      role: expect.stringMatching(/^(?:ADMIN|GUEST)$/),
      active: expect.any(Boolean),
      joined: expect.stringMatching(/^\d{4}-.*Z$/),
      site: expect.stringMatching(/^https?:/),
      contact: expect.stringContaining('@'),
      settings: expect.any(Object),
      points: expect.any(Number),
      friends: [{ id: expect.any(String) }],
    });
  });

  test('echoes arguments, and agrees under aliases and with parent', async () => {
    const { ask } = await resolving({ 'User.greeting': 'Hi {{parent.name}}' });
    const { data } = await ask(`{ a: user(id: 7) { ...F } b: user(id: 7) { ...F } }
      fragment F on User { id name again: name greeting joined friends { id } }`);
    expect(data.a).toEqual(data.b);
    expect(data.a).toMatchObject({ id: '7', again: data.a.name, greeting: `Hi ${data.a.name}` });
    expect(data.a.friends.map(({ id }) => id)).not.toContain('7');

    const add = 'addUser(input: {name: "Di", role: GUEST}) { user { id name role } }';
    const { a, b } = (await ask(`mutation { a: ${add} b: ${add} }`)).data;
    expect(a.user).toMatchObject({ name: 'Di', role: 'GUEST' });
    expect(a.user.id).not.toBe(b.user.id);
  });

  test("is the same each time under a response's seed, and each run under the config's", async () => {
    const twice = async (...given) => {
      const { ask } = await serveGraphql({}, ...given);
      return [await ask('{ users { id joined } }'), await ask('{ users { id joined } }')];
    };
    const [first, second] = await twice({ seed: 3 });
    expect(first).toEqual(second);
    const run = await twice({}, { seed: 3 });
    expect(run[0]).not.toEqual(run[1]);
    expect(await twice({}, { seed: 3 })).toEqual(run);
  });
});

test('introspection gives the schema, unless it is off', async () => {
  const { data } = await (await serveGraphql()).ask(getIntrospectionQuery());
  expect(buildClientSchema(data).getType('Hit').getTypes().map(String)).toEqual(['User', 'Post']);
  const { ask } = await serveGraphql({ introspection: false });
  expect((await ask('{ __schema { types { name } } }')).errors[0].message).toContain('disabled');
  expect((await ask('{ __typename }')).data).toEqual({ __typename: 'Query' });
});

const nested = (depth) => `{ users { ${'friends { '.repeat(depth)}id${' }'.repeat(depth)} } }`;
const doubling = Array.from(
  { length: 40 },
  (_, n) => `fragment F${n} on Query { ...F${n + 1} ...F${n + 1} }`,
);

test.for([
  ['nested lists', nested(30), 'more than 100,000 fields'],
  ['depth', nested(70), 'more than 64 levels'],
  ['depth beyond the stack', nested(20_000), 'more than 64 levels'],
  ['fragments', `{ ...F0 } ${doubling.join(' ')}`, 'more than 5,000 selections'],
  ['repeats', `{ ${'count '.repeat(4000)} }`, 'repeats its fields too often'],
  ['tokens', `{ ${'count '.repeat(100_001)} }`, '100000 tokens'],
  ['a fragment that spreads itself', '{ ...F } fragment F on Query { ...F }', 'within itself'],
])('work is bounded: %s', async ([, query, message]) => {
  const { ask } = await serveGraphql();
  expect((await ask(query)).errors).toEqual([
    expect.objectContaining({ message: expect.stringContaining(message) }),
  ]);
});
