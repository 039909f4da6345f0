# mockover examples/sse.yaml
# curl -N localhost:3000/prices/ACME
# curl -N localhost:3000/prices/ACME -H 'Last-Event-ID: 40'
mappings:
  - from: http://localhost:3000
    mocks:
      - path: /prices/{symbol}
        response:
          sse:
            events:
              - event: price
                json: { symbol: "{{pathParam 'symbol'}}", value: "{{randomInt 90 110}}" }
            interval: 500ms
            repeat: true
            resume: true
