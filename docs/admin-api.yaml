openapi: 3.1.0
info:
  title: Mockover admin API
  version: "1"
  description: See and steer a running server. admin.md in the manual explains it.
servers:
  - url: http://localhost:4290
security:
  - {}
  - token: []

paths:
  /:
    get:
      summary: The dashboard
      responses:
        "200":
          description: Its page
          content: { "text/html": {} }
        default: { $ref: "#/components/responses/Failure" }

  /assets/{file}:
    parameters:
      - $ref: "#/components/parameters/file"
    get:
      summary: One of the dashboard's files
      responses:
        "200":
          description: The file
          content: { "*/*": {} }
        default: { $ref: "#/components/responses/Failure" }

  /openapi.json:
    get:
      summary: This document
      responses:
        "200":
          description: The document
          content: { application/json: { schema: { type: object } } }
        default: { $ref: "#/components/responses/Failure" }

  /health:
    get:
      summary: Readiness
      responses:
        "200":
          description: It is serving
          content: { application/json: { schema: { type: object, required: [status] } } }
        default: { $ref: "#/components/responses/Failure" }

  /status:
    get:
      summary: The version, the config's problems and the scopes
      responses:
        "200":
          description: The status
          content: { application/json: { schema: { $ref: "#/components/schemas/Status" } } }
        default: { $ref: "#/components/responses/Failure" }

  /mocks:
    parameters:
      - $ref: "#/components/parameters/mapping"
      - $ref: "#/components/parameters/scope"
    get:
      summary: A mapping's mocks, those of the run time first
      responses:
        "200":
          description: The mocks
          content:
            {
              application/json:
                { schema: { type: array, items: { $ref: "#/components/schemas/ShownMock" } } },
            }
        default: { $ref: "#/components/responses/Failure" }
    post:
      summary: Add a mock above the config's
      requestBody:
        content:
          application/json: { schema: { $ref: "#/components/schemas/Mock" } }
          application/yaml: { schema: { $ref: "#/components/schemas/Mock" } }
      responses:
        "201":
          description: The mock
          content: { application/json: { schema: { $ref: "#/components/schemas/ShownMock" } } }
        default: { $ref: "#/components/responses/Failure" }

  /mocks/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
      - $ref: "#/components/parameters/mapping"
      - $ref: "#/components/parameters/scope"
    get:
      summary: One mock. With a YAML Accept header, as it would stand in a config.
      responses:
        "200":
          description: The mock
          content: { application/json: { schema: { $ref: "#/components/schemas/ShownMock" } } }
        default: { $ref: "#/components/responses/Failure" }
    put:
      summary: Replace a mock, in its place
      requestBody:
        content:
          application/json: { schema: { $ref: "#/components/schemas/Mock" } }
          application/yaml: { schema: { $ref: "#/components/schemas/Mock" } }
      responses:
        "200":
          description: The mock
          content: { application/json: { schema: { $ref: "#/components/schemas/ShownMock" } } }
        default: { $ref: "#/components/responses/Failure" }
    patch:
      summary: Switch, pin or edit a mock, with a merge patch
      requestBody:
        content:
          application/json: { schema: { $ref: "#/components/schemas/Mock" } }
          application/yaml: { schema: { $ref: "#/components/schemas/Mock" } }
      responses:
        "200":
          description: The mock
          content: { application/json: { schema: { $ref: "#/components/schemas/ShownMock" } } }
        default: { $ref: "#/components/responses/Failure" }
    delete:
      summary: Remove a mock. One of the config's returns at a reset.
      responses:
        "204":
          description: It is gone
        default: { $ref: "#/components/responses/Failure" }

  /mocks/{id}/verify:
    parameters:
      - $ref: "#/components/parameters/id"
      - $ref: "#/components/parameters/mapping"
      - $ref: "#/components/parameters/scope"
    get:
      summary: How often a mock has answered
      responses:
        "200":
          description: The count
          content: { application/json: { schema: { $ref: "#/components/schemas/Tally" } } }
        default: { $ref: "#/components/responses/Failure" }
    post:
      summary: Hold that count against an expectation
      requestBody:
        content:
          application/json: { schema: { $ref: "#/components/schemas/Expectation" } }
      responses:
        "200":
          description: It holds
          content: { application/json: { schema: { $ref: "#/components/schemas/Verdict" } } }
        "409":
          description: It does not hold
          content: { application/json: { schema: { $ref: "#/components/schemas/Verdict" } } }
        default: { $ref: "#/components/responses/Failure" }

  /mocks/{id}/invocations:
    parameters:
      - $ref: "#/components/parameters/id"
      - $ref: "#/components/parameters/mapping"
      - $ref: "#/components/parameters/scope"
    get:
      summary: The calls of a mock that the journal still has
      responses:
        "200":
          description: The calls, and the count of all
          content: { application/json: { schema: { $ref: "#/components/schemas/Invocations" } } }
        default: { $ref: "#/components/responses/Failure" }
    delete:
      summary: Start a mock's count again
      responses:
        "200":
          description: Done
          content: { application/json: { schema: { $ref: "#/components/schemas/Done" } } }
        default: { $ref: "#/components/responses/Failure" }

  /verify:
    parameters:
      - $ref: "#/components/parameters/scope"
    delete:
      summary: Start every count again
      responses:
        "200":
          description: Done
          content: { application/json: { schema: { $ref: "#/components/schemas/Done" } } }
        default: { $ref: "#/components/responses/Failure" }

  /requests:
    parameters:
      - $ref: "#/components/parameters/scope"
    get:
      summary: The journal, the oldest first
      parameters:
        - $ref: "#/components/parameters/onMapping"
        - $ref: "#/components/parameters/onMock"
        - $ref: "#/components/parameters/onMethod"
        - $ref: "#/components/parameters/onStatus"
        - $ref: "#/components/parameters/onServedBy"
        - $ref: "#/components/parameters/onPath"
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: The exchanges
          content:
            {
              application/json:
                { schema: { type: array, items: { $ref: "#/components/schemas/Exchange" } } },
            }
        default: { $ref: "#/components/responses/Failure" }
    delete:
      summary: Empty the journal. Counts stay.
      responses:
        "204":
          description: It is empty
        default: { $ref: "#/components/responses/Failure" }

  /requests.har:
    parameters:
      - $ref: "#/components/parameters/scope"
    get:
      summary: The journal as HAR 1.2
      parameters:
        - $ref: "#/components/parameters/onMapping"
        - $ref: "#/components/parameters/onMock"
        - $ref: "#/components/parameters/onMethod"
        - $ref: "#/components/parameters/onStatus"
        - $ref: "#/components/parameters/onServedBy"
        - $ref: "#/components/parameters/onPath"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/secrets"
      responses:
        "200":
          description: The archive
          content: { application/json: { schema: { type: object, required: [log] } } }
        default: { $ref: "#/components/responses/Failure" }

  /requests/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
      - $ref: "#/components/parameters/scope"
    get:
      summary: One exchange
      responses:
        "200":
          description: The exchange
          content: { application/json: { schema: { $ref: "#/components/schemas/Exchange" } } }
        default: { $ref: "#/components/responses/Failure" }

  /requests/{id}/mock:
    parameters:
      - $ref: "#/components/parameters/id"
      - $ref: "#/components/parameters/scope"
    get:
      summary: A mock that would give this answer again, as JSON or YAML. Nothing is added.
      responses:
        "200":
          description: The mock
          content: { application/json: { schema: { $ref: "#/components/schemas/Mock" } } }
        default: { $ref: "#/components/responses/Failure" }

  /events:
    parameters:
      - $ref: "#/components/parameters/scope"
    get:
      summary: The journal, live
      responses:
        "200":
          description: >-
            First all that the journal has, and then its changes. "request" has an ExchangeSummary,
            again under the same id whenever that changes. "evict" has {before}, the lowest id that
            is still kept. "change" means that mocks, modes, the scenario or the config have changed.
          content: { "text/event-stream": {} }
        default: { $ref: "#/components/responses/Failure" }

  /scenario:
    parameters:
      - $ref: "#/components/parameters/scope"
    get:
      summary: The active scenario
      responses:
        "200":
          description: The scenario
          content: { application/json: { schema: { $ref: "#/components/schemas/Scenario" } } }
        default: { $ref: "#/components/responses/Failure" }
    put:
      summary: Choose a scenario, or none with null
      requestBody:
        content:
          application/json:
            {
              schema:
                {
                  type: object,
                  required: [scenario],
                  properties: { scenario: { type: [string, "null"] } },
                },
            }
      responses:
        "200":
          description: The scenario
          content: { application/json: { schema: { $ref: "#/components/schemas/Scenario" } } }
        default: { $ref: "#/components/responses/Failure" }

  /mappings:
    parameters:
      - $ref: "#/components/parameters/scope"
    get:
      summary: The mappings
      responses:
        "200":
          description: The mappings
          content:
            {
              application/json:
                { schema: { type: array, items: { $ref: "#/components/schemas/Mapping" } } },
            }
        default: { $ref: "#/components/responses/Failure" }

  /mappings/{name}:
    parameters:
      - $ref: "#/components/parameters/name"
      - $ref: "#/components/parameters/scope"
    patch:
      summary: Switch a mapping's mode
      requestBody:
        content:
          application/json:
            {
              schema:
                {
                  type: object,
                  required: [mode],
                  properties: { mode: { enum: [strict, fallback] } },
                },
            }
      responses:
        "200":
          description: The mapping
          content: { application/json: { schema: { $ref: "#/components/schemas/Mapping" } } }
        default: { $ref: "#/components/responses/Failure" }

  /explain:
    parameters:
      - $ref: "#/components/parameters/mapping"
      - $ref: "#/components/parameters/scope"
    post:
      summary: Which mock would answer a request, and why the others would not
      requestBody:
        content:
          application/json: { schema: { $ref: "#/components/schemas/Question" } }
      responses:
        "200":
          description: The explanation
          content: { application/json: { schema: { $ref: "#/components/schemas/Explanation" } } }
        default: { $ref: "#/components/responses/Failure" }

  /reset:
    parameters:
      - $ref: "#/components/parameters/scope"
    post:
      summary: Back to what the config says
      parameters:
        - $ref: "#/components/parameters/only"
      responses:
        "200":
          description: Done
          content: { application/json: { schema: { $ref: "#/components/schemas/Done" } } }
        default: { $ref: "#/components/responses/Failure" }

  /datastore:
    parameters:
      - $ref: "#/components/parameters/scope"
    get:
      summary: All that the state holds
      responses:
        "200":
          description: The items
          content: { application/json: { schema: { $ref: "#/components/schemas/StateItems" } } }
        default: { $ref: "#/components/responses/CodedFailure" }
    post:
      summary: Write 1 to 100 items, all or none
      requestBody:
        content:
          application/json: { schema: { $ref: "#/components/schemas/StateItems" } }
      responses:
        "200":
          description: How many were written
          content: { application/json: { schema: { type: object, required: [result] } } }
        default: { $ref: "#/components/responses/CodedFailure" }
    delete:
      summary: Delete 1 to 100 items, or all
      requestBody:
        content:
          application/json: { schema: { $ref: "#/components/schemas/StateDeletion" } }
      responses:
        "200":
          description: What was deleted
          content: { application/json: { schema: { $ref: "#/components/schemas/Data" } } }
        default: { $ref: "#/components/responses/CodedFailure" }

  /api/v1/endpoints/{mapping}/datastore:
    parameters:
      - $ref: "#/components/parameters/endpoint"
      - $ref: "#/components/parameters/scope"
    get:
      summary: All that the state holds
      responses:
        "200":
          description: The items
          content: { application/json: { schema: { $ref: "#/components/schemas/StateItems" } } }
        default: { $ref: "#/components/responses/CodedFailure" }
    post:
      summary: Write 1 to 100 items, all or none
      requestBody:
        content:
          application/json: { schema: { $ref: "#/components/schemas/StateItems" } }
      responses:
        "200":
          description: How many were written
          content: { application/json: { schema: { type: object, required: [result] } } }
        default: { $ref: "#/components/responses/CodedFailure" }
    delete:
      summary: Delete 1 to 100 items, or all
      requestBody:
        content:
          application/json: { schema: { $ref: "#/components/schemas/StateDeletion" } }
      responses:
        "200":
          description: What was deleted
          content: { application/json: { schema: { $ref: "#/components/schemas/Data" } } }
        default: { $ref: "#/components/responses/CodedFailure" }

  /api/v1/endpoints/{mapping}/rules:
    parameters:
      - $ref: "#/components/parameters/endpoint"
      - $ref: "#/components/parameters/scope"
    get:
      summary: The rules, in the order in which they are tried
      responses:
        "200":
          description: The rules
          content: { application/json: { schema: { $ref: "#/components/schemas/Data" } } }
        default: { $ref: "#/components/responses/CodedFailure" }
    post:
      summary: Add a rule at the end, up to 500
      requestBody:
        content:
          application/json: { schema: { $ref: "#/components/schemas/RuleV1" } }
      responses:
        "200":
          description: The rule, with its id
          content: { application/json: { schema: { $ref: "#/components/schemas/Data" } } }
        default: { $ref: "#/components/responses/CodedFailure" }
    delete:
      summary: Delete all the rules
      responses:
        "200":
          description: How many
          content: { application/json: { schema: { $ref: "#/components/schemas/Data" } } }
        default: { $ref: "#/components/responses/CodedFailure" }

  /api/v1/endpoints/{mapping}/rules/{id}:
    parameters:
      - $ref: "#/components/parameters/endpoint"
      - $ref: "#/components/parameters/id"
      - $ref: "#/components/parameters/scope"
    get:
      summary: One rule
      responses:
        "200":
          description: The rule
          content: { application/json: { schema: { $ref: "#/components/schemas/Data" } } }
        default: { $ref: "#/components/responses/CodedFailure" }
    put:
      summary: Replace a rule, in its place
      requestBody:
        content:
          application/json: { schema: { $ref: "#/components/schemas/RuleV1" } }
      responses:
        "200":
          description: The rule
          content: { application/json: { schema: { $ref: "#/components/schemas/Data" } } }
        default: { $ref: "#/components/responses/CodedFailure" }
    delete:
      summary: Delete a rule
      responses:
        "200":
          description: How many
          content: { application/json: { schema: { $ref: "#/components/schemas/Data" } } }
        default: { $ref: "#/components/responses/CodedFailure" }

  /api/v2/endpoints/{mapping}/rules:
    parameters:
      - $ref: "#/components/parameters/endpoint"
      - $ref: "#/components/parameters/scope"
    get:
      summary: The rules, in the order in which they are tried
      responses:
        "200":
          description: The rules
          content: { application/json: { schema: { $ref: "#/components/schemas/Data" } } }
        default: { $ref: "#/components/responses/CodedFailure" }
    post:
      summary: Add a rule at the end, up to 500
      requestBody:
        content:
          application/json: { schema: { $ref: "#/components/schemas/RuleV2" } }
      responses:
        "201":
          description: The rule, with its id
          content: { application/json: { schema: { $ref: "#/components/schemas/RuleV2" } } }
        default: { $ref: "#/components/responses/CodedFailure" }
    put:
      summary: Replace all the rules, or none
      requestBody:
        content:
          application/json:
            {
              schema:
                {
                  type: object,
                  required: [rules],
                  properties:
                    { rules: { type: array, items: { $ref: "#/components/schemas/RuleV2" } } },
                },
            }
      responses:
        "200":
          description: The rules
          content: { application/json: { schema: { $ref: "#/components/schemas/Data" } } }
        default: { $ref: "#/components/responses/CodedFailure" }
    delete:
      summary: Delete all the rules
      responses:
        "200":
          description: How many
          content: { application/json: { schema: { $ref: "#/components/schemas/Data" } } }
        default: { $ref: "#/components/responses/CodedFailure" }

  /api/v2/endpoints/{mapping}/rules/{id}:
    parameters:
      - $ref: "#/components/parameters/endpoint"
      - $ref: "#/components/parameters/id"
      - $ref: "#/components/parameters/scope"
    get:
      summary: One rule
      responses:
        "200":
          description: The rule
          content: { application/json: { schema: { $ref: "#/components/schemas/RuleV2" } } }
        default: { $ref: "#/components/responses/CodedFailure" }
    put:
      summary: Replace a rule, in its place
      requestBody:
        content:
          application/json: { schema: { $ref: "#/components/schemas/RuleV2" } }
      responses:
        "200":
          description: The rule
          content: { application/json: { schema: { $ref: "#/components/schemas/RuleV2" } } }
        default: { $ref: "#/components/responses/CodedFailure" }
    delete:
      summary: Delete a rule
      responses:
        "200":
          description: How many
          content: { application/json: { schema: { $ref: "#/components/schemas/Data" } } }
        default: { $ref: "#/components/responses/CodedFailure" }

components:
  securitySchemes:
    token: { type: http, scheme: bearer, description: The config's admin.token. }

  parameters:
    scope: { name: X-Mockover-Scope, in: header, schema: { type: string, maxLength: 200 } }
    id: { name: id, in: path, required: true, schema: { type: string } }
    file: { name: file, in: path, required: true, schema: { type: string } }
    name: { name: name, in: path, required: true, schema: { type: string } }
    endpoint: { name: mapping, in: path, required: true, schema: { type: string } }
    mapping:
      name: mapping
      in: query
      description: A mapping's name. Without it, the first (that has the mock).
      schema: { type: string }
    onMapping: { name: mapping, in: query, schema: { type: string } }
    onMock: { name: mock, in: query, schema: { type: string } }
    onMethod: { name: method, in: query, schema: { type: string } }
    onStatus: { name: status, in: query, schema: { type: integer } }
    onServedBy: { name: servedBy, in: query, schema: { type: string } }
    onPath: { name: path, in: query, schema: { type: string } }
    limit:
      {
        name: limit,
        in: query,
        description: Only the latest.,
        schema: { type: integer, minimum: 1 },
      }
    secrets:
      {
        name: secrets,
        in: query,
        description: Keep cookies and credentials.,
        schema: { type: boolean },
      }
    only: { name: only, in: query, schema: { enum: [state] } }

  responses:
    Failure:
      description: Nothing was changed.
      content:
        application/json:
          schema:
            type: object
            required: [error, message, statusCode, method, path]
            properties:
              errors:
                type: array
                items:
                  type: object
                  required: [field, message]
                  properties: { line: { type: integer }, column: { type: integer } }
    CodedFailure:
      description: Nothing was changed.
      content:
        application/json:
          schema:
            type: object
            required: [error]
            properties:
              error:
                {
                  type: object,
                  required: [code, message],
                  properties: { parameter: { type: string } },
                }

  schemas:
    Done: { type: object, required: [message] }
    Data: { type: object, required: [data] }
    Status:
      type: object
      required: [version, configError, warnings, scopes]
      properties:
        version: { type: string }
        configError: { type: [string, "null"] }
        warnings: &texts { type: array, items: { type: string } }
        scopes: *texts
    Mock:
      type: object
      description: A mock as a config has it (see schema.json in the package), and "pinned".
      properties:
        id: { type: string }
        enabled: { type: boolean }
        pinned: { type: [string, "null"], description: The name of the response to send always. }
    ShownMock:
      $ref: "#/components/schemas/Mock"
      required: [id, enabled, pinned, x-mockover]
      properties:
        x-mockover:
          type: object
          required: [mapping, source, calls]
          properties:
            mapping: { type: string }
            source: { enum: [config, resource, edited, runtime] }
            calls: { type: integer }
    Tally:
      type: object
      required: [mockId, callCount, firstCalledAt, lastCalledAt]
      properties:
        mockId: { type: string }
        callCount: { type: integer }
        firstCalledAt: { type: [string, "null"] }
        lastCalledAt: { type: [string, "null"] }
    Expectation:
      type: object
      description: With none of these, at least once.
      properties:
        exactly: { type: integer }
        atLeast: { type: integer }
        atMost: { type: integer }
        never: { const: true }
    Verdict:
      type: object
      required: [success, message, callCount, nearMisses]
      properties:
        success: { type: boolean }
        message: { type: string }
        callCount: { type: integer }
        nearMisses: *texts
    Invocations:
      type: object
      required: [invocations, count]
      properties:
        count: { type: integer }
        invocations:
          type: array
          items:
            type: object
            required: [timestamp, method, path, query, headers, body]
            properties:
              query: { type: object, additionalProperties: { type: [string, array] } }
              headers: { type: object, additionalProperties: { type: string } }
              body: { type: string }
    ExchangeSummary:
      type: object
      required:
        [
          id,
          timestamp,
          mapping,
          method,
          origin,
          url,
          status,
          servedBy,
          mock,
          fault,
          isOpen,
          durationMs,
          size,
          type,
        ]
      properties:
        id: { type: integer }
        mapping: { type: [string, "null"] }
        url: { type: string, description: The path and the query. }
        status: { type: [integer, "null"] }
        servedBy: { type: [string, "null"] }
        mock: { type: [string, "null"] }
        fault: { type: [string, "null"] }
        isOpen: { type: boolean }
        durationMs: { type: number }
        size: { type: integer }
    Exchange:
      $ref: "#/components/schemas/ExchangeSummary"
      required: [httpVersion, request, response, waitMs, nearMisses, notes, console, webhooks]
      properties:
        request: { $ref: "#/components/schemas/Message" }
        response: { $ref: "#/components/schemas/Message" }
        waitMs: { type: [number, "null"] }
        nearMisses: &reasons { type: array, items: { type: object, required: [id, reason] } }
        messages:
          description: The latest messages of a WebSocket, a stream or a subscription.
          type: array
          items:
            type: object
            required: [direction, timestamp, size, isTruncated]
            properties:
              direction: { enum: [in, out] }
              label: { type: string }
              text: { type: string }
              base64: { type: string }
        messageCount: { type: integer }
        notes: *texts
        console: *texts
        webhooks:
          {
            type: array,
            items: { type: object, required: [method, url, status, failure, durationMs] },
          }
    Message:
      type: object
      required: [headers, body]
      properties:
        headers:
          type: array
          items:
            { type: object, required: [name, value], properties: { isSecret: { const: true } } }
        body:
          type: object
          description: Unpacked. It has text, or else base64.
          required: [size, isTruncated]
          properties: { size: { type: integer }, text: { type: string }, base64: { type: string } }
    Scenario:
      type: object
      required: [scenario, available]
      properties: { scenario: { type: [string, "null"] }, available: *texts }
    Mapping:
      type: object
      required: [name, urls, to, mode]
      properties:
        urls: *texts
        to: { type: [string, "null"] }
        mode: { enum: [strict, fallback] }
    Question:
      type: object
      required: [url]
      properties:
        method: { type: string, default: GET }
        url: { type: string, description: A path or a whole URL. }
        headers: { type: object }
        body: { description: Text or JSON. }
    Explanation:
      type: object
      required: [request, mock, outcome, others]
      properties: { mock: { type: [string, "null"] }, outcome: { type: string }, others: *reasons }
    StateItems:
      type: object
      required: [data]
      properties:
        data:
          type: array
          items:
            type: object
            required: [type, key, value]
            properties:
              type:
                {
                  enum: [datastore, counter, list, collection],
                  description: A collection cannot be written.,
                }
              key: { type: string }
              expires: { type: string, readOnly: true }
    StateDeletion:
      type: object
      properties:
        all: { const: true }
        data: { type: array, items: { type: object, required: [type, key] } }
    RuleV1:
      type: object
      required: [match]
      properties:
        enabled: { type: boolean }
        mock: { type: boolean, description: With false the rule only delays. }
        delay: { type: number }
        match:
          type: object
          required: [method, operator]
          properties:
            operator: { enum: [EM, SW, CO, REGEX, B_CO, B_REGEX, H_REGEX] }
            value: { type: string }
            header: { type: object, required: [key, value] }
        sendType: { enum: [send, sendRandom] }
        send:
          &send {
            type: object,
            required: [status, body],
            properties: { headers: { type: object }, templated: { type: boolean } },
          }
        sendRandom:
          {
            type: array,
            items: { type: object, required: [weight, send], properties: { send: *send } },
          }
    RuleV2:
      type: object
      required: [conditions, action]
      properties:
        enabled: { type: boolean }
        method: { type: string }
        conditions:
          type: array
          minItems: 1
          maxItems: 5
          items:
            type: object
            required: [type]
            properties:
              type: { enum: [path, header, body, body_param, state, graphql, soap_action] }
              operator: { type: string }
              key: { type: string }
              value: { type: string }
        action:
          type: object
          required: [type]
          properties: { type: { enum: [mock, weighted, callout, crud] } }
