import * as z from 'zod';
import { contents, rendering, when } from './content.js';
import { graphql } from './graphql.js';
import { grpcAnswer } from './grpc.js';
import { headers, method } from './http.js';
import { mqttAnswer } from './mqtt.js';
import { soap } from './soap.js';
import { stateChanges } from './state.js';
import { chunked, sse } from './streams.js';
import { atMostOne, expecting, section } from './structures.js';
import {
  byteRate,
  choice,
  data,
  delay,
  exactly,
  leaf,
  name,
  nonEmpty,
  numberWhere,
  statusCode,
  text,
  url,
} from './values.js';
import { websocket } from './websocket.js';

export const upstreamUrl = url(
  'an http:// or https:// URL with no query, such as https://api.example.com',
);

const forward = z.union(
  [
    exactly(true),
    section('"forward"', () => ({
      to: upstreamUrl.optional().describe("Another upstream than the mapping's."),
      path: nonEmpty('a path').optional().describe('Another path; {name} carries a parameter.'),
      headers: headers.optional().describe('Headers to set on the forwarded request.'),
      method: method.optional().describe('Another method.'),
      template: text.optional().describe('Another body.'),
    })),
  ],
  expecting('true, or a map with to, path, method, headers or template'),
);

const pointer = leaf<string>({
  expected: 'a JSON Pointer such as /items/0/name',
  json: { type: 'string' },
  read: (value) => (/^(?:$|\/)/.test(value) ? value : undefined),
});

const patchOperation = section('a patch operation', () => ({
  op: choice('add', 'remove', 'replace', 'move', 'copy', 'test'),
  path: pointer,
  from: pointer.optional(),
  value: data.optional(),
}));

const patch = z.union(
  [z.record(z.string(), data), z.array(patchOperation)],
  expecting('a map (a merge patch) or a list of operations (a JSON Patch)'),
);

/** The kinds of answer. A response has at most one. */
const kinds = {
  ...contents,
  forward: forward.optional().describe('Send the request upstream.'),
  patch: patch.optional().describe('Forward, then edit the real JSON.'),
  fault: choice('reset', 'close', 'hang', 'truncate').optional().describe('Break the connection.'),
  sse: sse.optional().describe('A stream of server-sent events.'),
  chunked: chunked.optional().describe('A body that comes in pieces.'),
  websocket: websocket.optional().describe('Accept a WebSocket, and talk on it.'),
  graphql: graphql.optional().describe('Run GraphQL operations against a schema.'),
  soap: soap.optional().describe('Answer the operations of a SOAP service.'),
  grpc: grpcAnswer.optional().describe('On a grpc:// mapping: a stream, or an error.'),
  mqtt: mqttAnswer.optional().describe('On an mqtt:// mapping: what to publish in reply.'),
};

export type KindName = keyof typeof kinds;

const shape = {
  code: statusCode.optional().describe('The status code. Default: 200.'),
  headers: headers.optional(),
  delay: delay.optional().describe('Wait before answering: 500ms, 1m 30s, or 100ms..2s.'),
  throttle: byteRate.optional().describe('Send the body at this rate: 50kb/s.'),
  ...rendering,
  ...kinds,
};

const USE_CODE = 'The status goes in "code".';
const ON_THE_MOCK = 'It belongs on the mock, or on an entry of "responses".';
const misplaced = {
  status: USE_CODE,
  statusCode: USE_CODE,
  body: 'The body goes in "json", "template", "raw", "file" or "script".',
  text: 'Text goes in "raw" or "template".',
  when: ON_THE_MOCK,
  state: ON_THE_MOCK,
};
const oneKind = atMostOne(Object.keys(kinds), 'the response');

export const response = section('a response', shape, misplaced).superRefine(oneKind);

/** One of a mock's `responses`. */
export const alternative = section(
  'a response',
  () => ({
    name: name.optional(),
    when: when.optional(),
    state: stateChanges.optional().describe('Changes to make when this response is chosen.'),
    weight: numberWhere('a number, 0 or more', (value) => value >= 0 && value < Infinity)
      .optional()
      .describe('Its share with "pick: random", or its turns in a sequence or cycle. Default: 1.'),
    ...shape,
  }),
  misplaced,
).superRefine(oneKind);

export type ResponseConfig = z.output<typeof alternative>;
