# mockover examples/websocket.yaml
# npx wscat -c ws://localhost:3000/chat/lobby      (in two terminals)
# Then type ping, or anything else.
mappings:
  - from: http://localhost:3000
    mocks:
      - path: /chat/{room}
        response:
          websocket:
            on-connect:
              - "Welcome to {{pathParam 'room'}}."
              - { to: others, raw: Someone has joined. }
            on-message:
              - { body: ping, reply: pong }
              - { body: bye, reply: Goodbye., close: 1000 }
            broadcast: true
            heartbeat: true
