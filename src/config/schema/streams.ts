import * as z from 'zod';
import { CONTENT_KEYS, contents, rendering } from './content.js';
import { messageWith, pacing } from './message.js';
import { atMostOne, expecting, list, section } from './structures.js';
import {
  count,
  data,
  duration,
  flag,
  leaf,
  positiveDuration,
  type Scalar,
  size,
  text,
} from './values.js';

const line = leaf<string, Scalar>({
  expected: 'one line of text',
  json: { type: ['string', 'number'] },
  read: (given) => (/[\r\n\0]/.test(given) ? undefined : given),
});

const retry = duration.optional().describe('How long the client waits before it reconnects.');

const event = messageWith(
  'an event',
  () => ({
    event: line.optional().describe('Its type. Default: message.'),
    id: line.optional(),
    comment: text.optional(),
    retry,
  }),
  { type: 'The type goes in "event".' },
);

const resume = z.union(
  [
    flag,
    section('"resume"', () => ({
      buffer: count.optional().describe('Ids to remember. Default: 1000.'),
    })),
  ],
  expecting('true, false, or a map with "buffer"'),
);

const eventStream = section(
  '"sse"',
  () => ({
    events: list(event).optional(),
    ...pacing,
    retry,
    'keep-alive': positiveDuration.optional().describe('Send a comment after this much silence.'),
    'keep-open': flag.optional().describe('Do not end the stream after the last event.'),
    'max-events': count.optional().describe('End a connection after this many events.'),
    timeout: positiveDuration.optional().describe('End a connection after this long.'),
    resume: resume
      .optional()
      .describe('true: number the events that have no id. false: ignore Last-Event-ID.'),
  }),
  { delay: 'Use "interval" or "initial-delay".' },
);

/** `isShort` if it was written as the list of events alone. */
export type SseConfig = z.output<typeof eventStream> & { isShort?: true };
export type EventConfig = z.output<typeof event>;

export const sse: z.ZodType<SseConfig, z.input<typeof eventStream> | z.input<typeof event>[]> =
  z.union(
    [list(event).transform((events): SseConfig => ({ events, isShort: true })), eventStream],
    expecting('a list of events, or a map with "events"'),
  );

export const chunked = section(
  '"chunked"',
  () => ({
    ...rendering,
    ...contents,
    ndjson: list(data).optional().describe('Values to send as JSON, one line to a chunk.'),
    chunks: list(messageWith('a chunk', () => ({})))
      .optional()
      .describe('The chunks, written out.'),
    size: size.optional().describe('Of each chunk. Default: 1kb, or one line of NDJSON.'),
    ...pacing,
  }),
  {
    delay: 'The wait between chunks is "interval".',
    data: 'The content goes in "raw", "template", "json", "file" or "ndjson".',
  },
).superRefine(atMostOne([...CONTENT_KEYS, 'ndjson', 'chunks'], '"chunked"'));

export type ChunkedConfig = z.output<typeof chunked>;
