# A GraphQL server from a schema. Fields without a resolver get fake data.
#
#   npx mockover examples/graphql.yaml
#   curl localhost:3000/graphql -H 'Content-Type: application/graphql' \
#     -d '{ book(id: 1) { title blurb author { name email } } }'
#
# For the subscription, point a graphql-ws client at ws://localhost:3000/graphql.
mappings:
  - from: http://localhost:3000
    mocks:
      - path: /graphql
        response:
          graphql:
            schema: |
              type Query { books: [Book!]!  book(id: ID!): Book }
              type Mutation { addBook(title: String!): Book! }
              type Subscription { copiesSold: Int! }
              type Book { id: ID!  title: String!  blurb: String!  author: Author! }
              type Author { name: String!  email: String! }
            resolvers:
              Query.book:
                - args: { id: 1 }
                  json: { id: 1, title: The Long Way Round }
                - error: { message: "No book {{args.id}}", extensions: { code: NOT_FOUND } }
              Book.blurb: Everyone is reading {{parent.title}}.
            subscriptions:
              copiesSold:
                messages: [{ json: "{{index}}" }]
                interval: 500ms
                repeat: true
