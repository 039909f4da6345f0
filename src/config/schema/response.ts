import * as z from 'zod';
import type { Handler } from './handler.js';
import { headers, method } from './http.js';
import { stateChanges } from './state.js';
import { atMostOne, expecting, section } from './structures.js';
import {
  byteRate,
  choice,
  data,
  delay,
  exactly,
  filePath,
  flag,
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

/** A URL with all its parts. In a template, they are known only once there is a request. */
export const fullUrl = leaf<string>({
  expected: 'a URL that starts with http:// or https://',
  json: { type: 'string' },
  read(written) {
    const value = written.trim();
    const isUrl = /^https?:\/\//i.test(value) && (URL.canParse(value) || value.includes('{{'));
    return isUrl || value.startsWith('{{') ? value : undefined;
  },
});

export const when = nonEmpty('an expression such as query.page == 2').describe(
  'An expression that must hold, such as body.total > 100 && header["x-plan"] == "pro".',
);

const forward = z.union(
  [
    exactly(true),
    section('"forward"', {
      to: upstreamUrl.optional().describe("Another upstream than the mapping's."),
      path: nonEmpty('a path').optional().describe('Another path; {name} carries a parameter.'),
      headers: headers.optional().describe('Headers to set on the forwarded request.'),
      method: method.optional().describe('Another method.'),
      template: text.optional().describe('Another body.'),
    }),
  ],
  expecting('true, or a map with to, path, method, headers or template'),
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

const base64 = leaf<string>({
  expected: 'Base64 text',
  json: { type: 'string' },
  read: (value) => (/^[\w+/\s-]*=?\s*=?\s*$/.test(value) ? value : undefined),
});

const handler = z.custom<Handler>((value) => typeof value === 'function', {
  params: {
    expected: 'a function, which only the library can give',
    hint: 'In a file, use "script".',
  },
});

/** The kinds of answer. A response has at most one. */
const kinds = {
  raw: text.optional().describe('These exact bytes.'),
  base64: base64.optional().describe('These exact bytes, in Base64.'),
  json: data.optional().describe('A value to send as JSON. Its texts are templates.'),
  template: text.optional().describe('Handlebars text.'),
  file: filePath.optional().describe('A file to send, read on each request.'),
  url: fullUrl.optional().describe('A URL whose content to send, fetched on each request.'),
  fake: data.optional().describe('Generated data: a fake tree or a JSON Schema.'),
  script: text.optional().describe('JavaScript that sets the answer, run in a sandbox.'),
  'script-file': filePath.optional().describe('A file that holds such a script.'),
  handler: handler.optional().describe('From the library only: a function that makes the answer.'),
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
  templated: flag
    .optional()
    .describe('true: also render the content of "file" or "url". false: render nothing.'),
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
  {
    name: name.optional(),
    when: when.optional(),
    state: stateChanges.optional().describe('Changes to make when this response is chosen.'),
    weight: numberWhere('a number, 0 or more', (value) => value >= 0 && value < Infinity)
      .optional()
      .describe('Its share with "pick: random", or its turns in a sequence or cycle. Default: 1.'),
    ...shape,
  },
  misplaced,
).superRefine(oneKind);

export type ResponseConfig = z.output<typeof alternative>;
