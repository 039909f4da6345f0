import { postJson } from '../support/client.js';
import { serve } from '../support/servers.js';

export const SCHEMA = `
  scalar DateTime scalar URL scalar Email scalar JSON scalar BigInt
  enum Role { ADMIN GUEST }
  interface Node { id: ID! }
  type User implements Node {
    id: ID! name: String! nickname: String age: Int email: String! role: Role! active: Boolean!
    greeting: String joined: DateTime site: URL contact: Email settings: JSON points: BigInt
    friends(first: Int): [User!]!
  }
  type Post implements Node { id: ID! title: String! }
  union Hit = User | Post
  input UserInput { name: String! role: Role age: Int }
  type AddUserPayload { user: User! }
  type Query {
    hello(name: String = "you"): String count: Int! ready: Boolean same(value: BigInt): BigInt
    user(id: ID!): User users: [User!]! search: [Hit!]! node: Node
  }
  type Mutation { addUser(input: UserInput!): AddUserPayload! bump: Int! }
  type Subscription { tick(room: String): Int joined(role: Role): User! }
`;

export const mockWith = (graphql = {}, response = {}) => ({
  id: 'api',
  path: '/graphql',
  response: { graphql: { schema: SCHEMA, ...graphql }, ...response },
});

export async function serveGraphql(graphql = {}, response = {}, settings = {}) {
  const running = await serve({ mocks: [mockWith(graphql, response)] }, settings);
  const endpoint = `${running.url}/graphql`;
  const ask = async (query, variables = undefined) =>
    (await postJson(endpoint, { query, variables })).json();
  return { ...running, endpoint, ask };
}
