# A gRPC service from an inline proto. Start it, and call it with any client that uses reflection:
#
#   mockover examples/grpc.yaml
#   grpcurl -plaintext -d '{"id": 7}' localhost:50051 shop.Users/Get
#   grpcurl -plaintext -d '{"id": 404}' localhost:50051 shop.Users/Get
#   grpcurl -plaintext localhost:50051 shop.Users/Watch
mappings:
  - from: grpc://localhost:50051
    grpc:
      proto: |
        syntax = "proto3";
        package shop;

        service Users {
          rpc Get (Query) returns (User);
          rpc Watch (Query) returns (stream User);
        }
        message Query { int32 id = 1; }
        message User { int32 id = 1; string name = 2; }
    mocks:
      - path: /shop.Users/Get
        response:
          json: { id: "{{body 'id'}}", name: "{{faker 'person.fullName'}}" }

      - path: /shop.Users/Get
        body: { fields: { id: 404 } }
        response:
          grpc:
            error: { code: NOT_FOUND, message: There is no such user. }

      - path: /shop.Users/Watch
        response:
          grpc:
            messages:
              - json: { id: "{{index}}", name: "{{faker 'person.firstName'}}" }
            repeat: 5
            interval: 500ms
