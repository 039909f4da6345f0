import * as z from 'zod';
import { headers } from './http.js';
import { atMostOne, expecting, section } from './structures.js';
import {
  byteRate,
  choice,
  data,
  delay,
  exactly,
  filePath,
  leaf,
  name,
  nonEmpty,
  numberWhere,
  seed,
  statusCode,
  text,
  url,
} from './values.js';

export const upstreamUrl = url('a URL with no query, such as https://api.example.com');

const forward = z.union(
  [
    exactly(true),
    section('"forward"', {
      to: upstreamUrl.optional().describe("Another upstream than the mapping's."),
      path: nonEmpty('a path').optional().describe('Another path; {name} carries a parameter.'),
      headers: headers.optional().describe('Headers to set on the forwarded request.'),
    }),
  ],
  expecting('true, or a map with to, path or headers'),
);

const pointer = leaf<string>({
  expected: 'a JSON Pointer such as /items/0/name',
  json: { type: 'string' },
  read: (value) => (/^(?:$|\/)/.test(value) ? value : undefined),
});

const patchOperation = section('a patch operation', {
  op: choice('add', 'remove', 'replace', 'move', 'copy', 'test'),
  path: pointer,
  from: pointer.optional(),
  value: data.optional(),
});

const patch = z.union(
  [z.record(z.string(), data), z.array(patchOperation)],
  expecting('a map (a merge patch) or a list of operations (a JSON Patch)'),
);

/** The kinds of answer. A response has at most one. */
const kinds = {
  raw: text.optional().describe('These exact bytes.'),
  json: data.optional().describe('A value to send as JSON.'),
  file: filePath.optional().describe('A file to send, read on each request.'),
  fake: data.optional().describe('Generated data: a fake tree or a JSON Schema.'),
  forward: forward.optional().describe('Send the request upstream.'),
  patch: patch.optional().describe('Forward, then edit the real JSON.'),
  fault: choice('reset', 'close', 'hang', 'truncate').optional().describe('Break the connection.'),
};

export type KindName = keyof typeof kinds;

const shape = {
  code: statusCode.optional().describe('The status code. Default: 200.'),
  headers: headers.optional(),
  delay: delay.optional().describe('Wait before answering: 500ms, 1m 30s, or 100ms..2s.'),
  throttle: byteRate.optional().describe('Send the body at this rate: 50kb/s.'),
  seed: seed.optional().describe('Makes generated data the same on every request.'),
  ...kinds,
};

const USE_CODE = 'The status goes in "code".';
const misplaced = {
  status: USE_CODE,
  statusCode: USE_CODE,
  body: 'The body goes in "json", "raw" or "file".',
  text: 'Text goes in "raw".',
};
const oneKind = atMostOne(Object.keys(kinds), 'the response');

export const response = section('a response', shape, misplaced).superRefine(oneKind);

/** One of a mock's `responses`. */
export const alternative = section(
  'a response',
  {
    name: name.optional(),
    weight: numberWhere('a number, 0 or more', (value) => value >= 0 && value < Infinity)
      .optional()
      .describe('Its share with "pick: random", or its turns in a sequence or cycle. Default: 1.'),
    ...shape,
  },
  misplaced,
).superRefine(oneKind);

export type ResponseConfig = z.output<typeof alternative>;
