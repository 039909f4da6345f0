import * as z from 'zod';
import { when } from './content.js';
import { bodyFilter, filter } from './filter.js';
import { messageWith, rounds } from './message.js';
import { stateChanges } from './state.js';
import { atMostOne, expecting, list, oneOrMore, section } from './structures.js';
import { choice, count, delay, flag, leaf, numberWhere, positiveDuration, size } from './values.js';

const frameType = choice('text', 'binary');

const message = messageWith('a message', () => ({
  type: frameType.optional().describe('Default: binary for bytes, and text for the rest.'),
  to: choice('sender', 'others', 'all')
    .optional()
    .describe('Which of the clients on this path get it. Default: sender.'),
}));

const messages = oneOrMore(message);

// RFC 6455, section 7.4: the others are reserved, or must never be sent.
const closeCode = numberWhere('a close code: 1000 to 1003, 1007 to 1014, or 3000 to 4999', (code) =>
  /^(?:100[0-37-9]|101[0-4]|[34]\d{3})$/.test(String(code)),
);

const reason = leaf<string>({
  expected: 'a text of up to 123 bytes',
  json: { type: 'string' },
  read: (given) => (Buffer.byteLength(given) <= 123 ? given : undefined),
});

const closing = section('"close"', () => ({
  code: closeCode.optional(),
  reason: reason.optional(),
}));

export type Closing = z.output<typeof closing>;

const close: z.ZodType<Closing, number | z.input<typeof closing>> = z.union(
  [closeCode.transform((code) => ({ code })), closing],
  expecting('a close code (1000 to 1003, 1007 to 1014, or 3000 to 4999), or a map with "code"'),
);

const filters = {
  body: bodyFilter.optional().describe('A filter on the message, as on the body of a request.'),
  base64: filter.optional().describe("A filter on the message's bytes, in Base64."),
  type: frameType.optional(),
  when: when.optional(),
};

const IN_BODY = 'The filter goes in "body", as in body: {contains: ping}.';
const filterHints = { match: IN_BODY, pattern: IN_BODY, message: IN_BODY };

const rule = section(
  'an entry of "on-message"',
  () => ({
    ...filters,
    state: stateChanges.optional(),
    reply: messages.optional(),
    close: close.optional(),
  }),
  { ...filterHints, response: 'Use "reply".', send: 'Use "reply".' },
);

const awaited = section('"wait-for"', filters, filterHints);

export type MessageFilter = z.output<typeof awaited>;

const ACTIONS = ['send', 'wait', 'wait-for', 'close'] as const;

const step = section('a step', () => ({
  send: messages.optional(),
  wait: delay.optional(),
  'wait-for': awaited.optional().describe('Wait for a message that passes these filters.'),
  timeout: positiveDuration.optional().describe('For "wait-for". Default: no end.'),
  optional: flag.optional().describe('After the timeout, go on instead of closing.'),
  close: close.optional(),
}))
  .superRefine(atMostOne(ACTIONS, 'the step'))
  .refine((given) => ACTIONS.some((key) => given[key] !== undefined), {
    error: 'the step does nothing. Give it "send", "wait", "wait-for" or "close".',
  });

const heartbeat = section('"heartbeat"', () => ({
  interval: positiveDuration.optional().describe('Between pings. Default: 30s.'),
  timeout: positiveDuration.optional().describe('For the pong. Default: 10s.'),
}));

const subprotocol = leaf<string>({
  expected: 'a name without spaces or commas',
  json: { type: 'string' },
  read: (given) => (/^[\w!#$%&'*+.^`|~-]+$/.test(given) ? given : undefined),
});

export const websocket = section(
  '"websocket"',
  () => ({
    'on-connect': messages.optional(),
    'on-message': list(rule).optional().describe('The first whose filters hold takes a message.'),
    'default-reply': messages.optional().describe('For a message that nothing else takes.'),
    echo: flag.optional().describe('Send such a message back, unless there is a default reply.'),
    broadcast: flag.optional().describe('Pass such a message to the other clients on this path.'),
    steps: list(step).optional().describe('A script that each connection goes through.'),
    repeat: rounds.optional().describe('Go through the steps this many times, or for ever.'),
    resume: flag.optional().describe('A new connection goes on at the step where the last left.'),
    subprotocols: oneOrMore(subprotocol).optional(),
    'require-subprotocol': flag.optional(),
    heartbeat: z.union([flag, heartbeat], expecting('true, or a map with "interval"')).optional(),
    'max-message-size': size.optional().describe('Default: "limits.request-body".'),
    'idle-timeout': positiveDuration
      .optional()
      .describe('Close after this long without a message.'),
    'max-connections': count.optional(),
  }),
  { path: 'It belongs on the mock.', matchers: 'Use "on-message".', scenario: 'Use "steps".' },
);

export type WebSocketConfig = z.output<typeof websocket>;
export type FrameConfig = z.output<typeof message>;
export type StepConfig = z.output<typeof step>;
