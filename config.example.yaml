# Served by `npm start`. It needs no network: the second mapping plays the real API.
tls:
  dir: ./certs

mappings:
  # Your app calls this one. What no mock answers goes on to `to`.
  - name: overlay
    from: //localhost:3000 # both http:// and https://
    to: http://localhost:3001
    mocks:
      # A made-up answer.
      - id: admin-user
        method: GET
        path: /users/1
        response:
          json: { id: 1, name: Mock Admin, roles: [admin] }

      # A slow failure.
      - path: /cart
        response: { code: 500, delay: 2s, json: { error: The cart service is down } }

      # The real answer, with one field changed.
      - path: /me
        response:
          patch: { plan: enterprise }

      # The real API, failing twice and then going through.
      - path: /products
        pick: sequence
        responses:
          - { weight: 2, code: 503 }
          - { forward: true }

  # The stand-in for a real API. It is strict: a request that no mock matches gets 404.
  - name: api
    from: http://localhost:3001
    mocks:
      - method: GET
        path: /users/{id:int}
        response:
          seed: 1
          fake:
            type: object
            properties:
              name: { type: name }
              email: { type: email }
      - method: GET
        path: /me
        response:
          json: { id: 9007199254740993, name: Test User, plan: free }
      - method: GET
        path: /products
        response:
          json: [{ id: 1, name: Kettle }, { id: 2, name: Teapot }]
