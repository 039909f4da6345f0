import * as z from 'zod';
import { CONTENT_KEYS, when } from './content.js';
import { filter } from './filter.js';
import { messageWith, pacing } from './message.js';
import { stateChanges } from './state.js';
import { atMostOne, expecting, list, names, oneOrMore, section } from './structures.js';
import { data, filePath, flag, leaf, type Scalar, text } from './values.js';

const pathStep = leaf<string | number, string | number>({
  expected: "a field's name or an index",
  json: { type: ['string', 'integer'] },
  read: (given) => (/^\d+$/.test(given) ? Number(given) : given),
});

const wholeError = section(
  '"error"',
  () => ({
    message: text,
    extensions: names(data).optional(),
    path: list(pathStep).optional().describe("Default: the field's place in the answer."),
  }),
  { code: 'It goes in "extensions", as in extensions: {code: NOT_FOUND}.' },
);

export type FieldErrorConfig = z.output<typeof wholeError>;

const fieldError: z.ZodType<FieldErrorConfig, Scalar | z.input<typeof wholeError>> = z.union(
  [text.transform((message) => ({ message })), wholeError],
  expecting('a text, or a map with "message"'),
);

const error = fieldError.optional().describe('Fail with this GraphQL error.');
const args = names(filter).optional().describe('Dot path or JSONPath of an argument to filter.');

const valueOrError = atMostOne([...CONTENT_KEYS, 'error'], 'it');
const hints = { match: 'Filters on the arguments go in "args".', errors: 'Use "error".' };

const resolver = messageWith('a resolver', () => ({ args, error }), hints).superRefine(
  valueOrError,
);
const event = messageWith('a message', () => ({ error })).superRefine(valueOrError);

const subscription = section(
  'a subscription',
  () => ({
    args,
    when: when.optional(),
    state: stateChanges.optional().describe('Changes to make when a client subscribes.'),
    messages: list(event).optional().describe("The field's values. Default: fake ones."),
    ...pacing,
    'keep-open': flag.optional().describe('Do not complete after the last message.'),
    error,
  }),
  { ...hints, events: 'Use "messages".', delay: 'Use "interval" or "initial-delay".' },
).superRefine(atMostOne(['messages', 'error'], 'the subscription'));

export const graphql = section(
  '"graphql"',
  () => ({
    schema: text.optional().describe('The schema, in SDL.'),
    'schema-file': oneOrMore(filePath).optional().describe('Files that hold it between them.'),
    introspection: flag.optional().describe('Default: true.'),
    resolvers: names(oneOrMore(resolver))
      .optional()
      .describe('By Type.field. Of a list, the first whose "args" and "when" hold answers.'),
    subscriptions: names(oneOrMore(subscription)).optional().describe('By field.'),
  }),
  {
    path: 'It belongs on the mock.',
    operation: 'A "graphql" filter belongs on the mock, beside "path".',
  },
).superRefine(atMostOne(['schema', 'schema-file'], '"graphql"'));

export type GraphqlConfig = z.output<typeof graphql>;
export type ResolverConfig = z.output<typeof resolver>;
export type FieldValueConfig = z.output<typeof event>;
export type SubscriptionConfig = z.output<typeof subscription>;
