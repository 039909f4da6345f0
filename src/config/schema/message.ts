import * as z from 'zod';
import { CONTENT_KEYS, contents, rendering, when } from './content.js';
import { stateChanges } from './state.js';
import { atMostOne, expecting, section } from './structures.js';
import { count, delay, flag, leaf, type Scalar, text } from './values.js';

const shape = {
  when: when.optional(),
  delay: delay.optional().describe('Wait before it is sent.'),
  state: stateChanges.optional().describe('Changes to make before it is rendered.'),
  ...rendering,
  ...contents,
};

type Shape = typeof shape;
type Whole<More extends z.ZodRawShape> = z.ZodObject<Shape & More>;

/** What all messages have, whatever carries them. */
export type MessageConfig = z.output<z.ZodObject<Shape>>;

const IN_A_CONTENT = 'The content goes in "json", "template", "raw", "file" or "script".';
const misplaced = Object.fromEntries(
  ['data', 'value', 'payload', 'response', 'text'].map((key) => [key, IN_A_CONTENT]),
);

/** A message with the further keys of one protocol. A plain text stands for its `template`. */
export function messageWith<More extends z.ZodRawShape>(
  label: string,
  more: () => More,
  hints: Record<string, string> = {},
): z.ZodType<z.output<Whole<More>>, Scalar | z.input<Whole<More>>> {
  const whole = section(label, () => ({ ...shape, ...more() }), {
    ...misplaced,
    ...hints,
  }).superRefine(atMostOne(CONTENT_KEYS, 'it') as never);
  return z.union(
    [text.transform((template) => ({ template })), whole],
    expecting('a text, or a map such as {json: …}'),
  ) as never;
}

export const message = messageWith('a message', () => ({}));

/** How many rounds. `Infinity` for `true`. */
export const rounds = leaf<number, number | boolean>({
  expected: 'true, or how many times in all',
  json: { type: ['boolean', 'integer', 'string'] },
  read(given) {
    const isEndless = flag.safeParse(given).data;
    if (isEndless === undefined) return count.safeParse(given).data;
    return isEndless ? Infinity : 1;
  },
});

/** The timing of a list of messages. */
export const pacing = {
  'initial-delay': delay.optional().describe('Before the first message.'),
  interval: delay
    .optional()
    .describe('Between messages that have no "delay". Default: 1s with "repeat: true", else none.'),
  repeat: rounds.optional().describe('Send the list this many times, or with true for ever.'),
};

export type Pacing = z.output<z.ZodObject<typeof pacing>>;
