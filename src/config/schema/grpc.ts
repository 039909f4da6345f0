import * as z from 'zod';
import { didYouMean } from '../suggest.js';
import { when } from './content.js';
import { bodyFilter } from './filter.js';
import { headers } from './http.js';
import { message, pacing } from './message.js';
import { stateChanges } from './state.js';
import { AS_FIRST_FORM, expecting, list, oneOrMore, section } from './structures.js';
import { data, filePath, flag, leaf, text } from './values.js';

export const grpcSettings = section(
  '"grpc"',
  () => ({
    proto: text.optional().describe('The text of a .proto file.'),
    'proto-files': oneOrMore(filePath).optional(),
    'import-paths': oneOrMore(filePath).optional().describe('Folders where imports are sought.'),
    reflection: flag.optional().describe('Describe the protos to clients that ask. Default: true.'),
  }),
  {
    port: 'The port goes in "from", as in grpc://localhost:50051.',
    services: 'Each method is a mock, with "path: /package.Service/Method".',
  },
);

export type GrpcSettings = z.output<typeof grpcSettings>;

/** Each at the index of its number. */
const STATUS_NAMES = [
  'OK',
  'CANCELLED',
  'UNKNOWN',
  'INVALID_ARGUMENT',
  'DEADLINE_EXCEEDED',
  'NOT_FOUND',
  'ALREADY_EXISTS',
  'PERMISSION_DENIED',
  'RESOURCE_EXHAUSTED',
  'FAILED_PRECONDITION',
  'ABORTED',
  'OUT_OF_RANGE',
  'UNIMPLEMENTED',
  'INTERNAL',
  'UNAVAILABLE',
  'DATA_LOSS',
  'UNAUTHENTICATED',
];

const code = leaf<number, string | number>({
  expected: 'a gRPC status such as NOT_FOUND, or its number from 0 to 16',
  json: { type: ['string', 'integer'], examples: STATUS_NAMES },
  read(given) {
    const name = given.trim().toUpperCase().replaceAll('-', '_');
    const found = STATUS_NAMES.findIndex((one, at) => one === name || String(at) === name);
    return found < 0 ? undefined : found;
  },
  hint: (given) => didYouMean(given, STATUS_NAMES, '') || undefined,
});

const status = section('"error"', () => ({
  code,
  message: text.optional(),
  details: list(z.record(z.string(), data, expecting('a map with "type" and its fields')))
    .optional()
    .describe('Messages such as {type: ErrorInfo, reason: EXPIRED}.'),
}));

export type GrpcError = z.output<typeof status>;

const error: z.ZodType<GrpcError, string | number | z.input<typeof status>> = z.union(
  [code.transform((only) => ({ code: only })), status],
  expecting(AS_FIRST_FORM),
);

const IN_BODY = 'The filter goes in "body", as in body: {fields: {id: 7}}.';

const rule = section(
  'an entry of "on-message"',
  () => ({
    body: bodyFilter.optional().describe('A filter on the message, as on the body of a request.'),
    when: when.optional(),
    state: stateChanges.optional(),
    reply: oneOrMore(message).optional(),
    error: error.optional().describe('End the call with this status, after any reply.'),
  }),
  {
    match: IN_BODY,
    message: IN_BODY,
    response: 'Use "reply".',
    send: 'Use "reply".',
    close: 'Use "error"; "error: OK" ends the call without a failure.',
  },
);

export type GrpcRule = z.output<typeof rule>;

export const grpcAnswer = section(
  '"grpc"',
  () => ({
    messages: list(message).optional(),
    ...pacing,
    'keep-open': flag.optional().describe('Do not end the stream after the last message.'),
    'on-message': list(rule).optional().describe('The first whose filters hold takes a message.'),
    error: error.optional().describe('The status that ends the call, after any messages.'),
    trailers: headers.optional().describe('Metadata to send with the status.'),
  }),
  {
    code: 'The status goes in "error".',
    status: 'The status goes in "error".',
    metadata: 'Metadata goes in "headers", beside "grpc", or in "trailers".',
    responses: 'Use "messages".',
    delay: 'Use "interval" or "initial-delay".',
  },
);

export type GrpcAnswer = z.output<typeof grpcAnswer>;
