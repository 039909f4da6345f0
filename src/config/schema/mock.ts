import * as z from 'zod';
import { when } from './content.js';
import { bodyFilter, clientCertFilter, filter, graphqlFilter } from './filter.js';
import { headerName, headers, methods } from './http.js';
import { rateLimit } from './rate-limit.js';
import { alternative, response } from './response.js';
import { stateChanges } from './state.js';
import { atMostOne, expecting, list, names, section } from './structures.js';
import { validation } from './validation.js';
import {
  choice,
  data,
  exactly,
  filePath,
  flag,
  leaf,
  name,
  nonEmpty,
  number,
  regex,
  text,
} from './values.js';
import { webhook } from './webhook.js';

const id = leaf<string>({
  expected: 'printable ASCII text, since it is sent in a header',
  json: { type: ['string', 'number'] },
  read: (value) => (/^[\x20-\x7e]+$/.test(value.trim()) ? value.trim() : undefined),
});

const drift = z.union(
  [
    exactly(false),
    section('"drift"', () => ({
      params: names(text).optional().describe("Values for the path's parameters."),
      queries: names(text).optional(),
      headers: headers.optional(),
      json: data.optional().describe('A body to send.'),
    })),
  ],
  expecting('false, or a map with params, queries, headers or json'),
);

const shape = {
  id: id.optional().describe('Default: derived from the method and the path.'),
  description: text.optional(),
  enabled: flag.optional(),
  priority: number.optional().describe('Higher wins. Default: 0.'),
  scenario: name.optional().describe('The mock is off until this scenario is active.'),

  method: methods.optional().describe('Default: any.'),
  path: nonEmpty('a path such as /users/{id}').optional(),
  'path-regex': regex.optional().describe('Instead of "path". Named groups become parameters.'),
  'ignore-case': flag.optional().describe('Match the path in any letter case.'),
  topic: nonEmpty('a topic such as sensors/+/temperature')
    .optional()
    .describe('Instead of "path", on an mqtt:// mapping.'),
  queries: names(filter).optional(),
  'exact-queries': flag.optional().describe('Refuse query parameters that are not listed.'),
  headers: names(filter, headerName).optional(),
  cookies: names(filter).optional(),
  body: bodyFilter.optional(),
  graphql: graphqlFilter.optional().describe('The GraphQL operation to match.'),
  'soap-action': filter.optional(),
  'client-cert': clientCertFilter.optional().describe('Under mutual TLS.'),
  when: when.optional(),

  'rate-limit': rateLimit.optional(),
  'store-uploads': filePath.optional().describe('A folder for the files of a multipart request.'),
  validate: validation.optional().describe('JSON Schemas that the request must fit.'),
  state: stateChanges.optional().describe('Changes to make before the answer is rendered.'),
  response: response.optional(),
  responses: list(alternative).optional(),
  pick: choice('first', 'sequence', 'cycle', 'random').optional(),
  drift: drift
    .optional()
    .describe('What "mockover drift" sends for this mock, or false to skip it.'),
  webhooks: list(webhook).optional().describe('Requests to make after the answer.'),
};

const ANSWER_KEYS = [
  'code',
  'status',
  'delay',
  'raw',
  'json',
  'template',
  'script',
  'file',
  'fake',
  'forward',
  'patch',
];
const misplaced = {
  ...Object.fromEntries(ANSWER_KEYS.map((key) => [key, 'It belongs under "response".'])),
  url: 'Use "path".',
  query: 'Did you mean "queries"?',
  name: 'Use "id" or "description".',
};

export const mock = section('a mock', shape, misplaced)
  .superRefine(atMostOne(['path', 'path-regex', 'topic'], 'the mock'))
  .superRefine(atMostOne(['response', 'responses'], 'the mock'))
  .superRefine((value, context) => {
    const lacks = (message: string): void => context.addIssue({ code: 'custom', message });
    if (value.path === undefined && !value['path-regex'] && value.topic === undefined) {
      lacks('the mock has no "path". Add one; "path: /*" matches every path.');
    }
    if (!value.response && !value.responses?.length) {
      lacks('the mock has no "response". Add one, such as "response: {code: 204}".');
    }
  });

export type MockConfig = z.output<typeof mock>;
export type MockInput = z.input<typeof mock>;
