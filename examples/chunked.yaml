# mockover examples/chunked.yaml
# curl -N localhost:3000/completions -d '{"name": "Ada"}'
# curl -N localhost:3000/typewriter
mappings:
  - from: http://localhost:3000
    mocks:
      - path: /completions
        response:
          chunked:
            ndjson:
              - { token: Hello }
              - { token: " {{body 'name' 'there'}}" }
              - { done: true }
            interval: 300ms
      - path: /typewriter
        response:
          chunked: { raw: "One letter at a time.\n", size: 1, interval: 30ms..120ms }
