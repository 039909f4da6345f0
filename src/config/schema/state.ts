import * as z from 'zod';
import { atMostOne, expecting, list, names, oneOrMore, section } from './structures.js';
import { data, filePath, leaf, name, number, positiveDuration, templatedNumber } from './values.js';

const redisUrl = leaf<string>({
  expected: 'a URL such as redis://localhost:6379',
  json: { type: 'string' },
  read(text) {
    const url = text.includes('://') ? text.trim() : `redis://${text.trim()}`;
    return /^rediss?:\/\/[^/]/.test(url) && URL.canParse(url) ? url : undefined;
  },
});

const ON_A_MOCK = 'It belongs in the "state" of a mock. For initial contents, use "values".';

/** The top-level `state`. */
export const stateSettings = section(
  '"state"',
  () => ({
    file: filePath.optional().describe('Keep the state in this file. Default: in memory.'),
    redis: redisUrl.optional().describe('Share the state with other replicas, through Redis.'),
    prefix: name.optional().describe('Of the keys in Redis. Default: mockover.'),
    values: names(data).optional().describe('What the state holds at first.'),
    counters: names(number).optional(),
    lists: names(list(data)).optional(),
  }),
  {
    set: ON_A_MOCK,
    increment: ON_A_MOCK,
    push: ON_A_MOCK,
    initial: 'Use "values", "counters" or "lists".',
  },
).superRefine(atMostOne(['file', 'redis'], '"state"'));

const increments = z.union(
  [
    names(templatedNumber),
    oneOrMore(name).transform((all) => Object.fromEntries(all.map((one) => [one, 1]))),
  ],
  expecting("a counter's name, a list of names, or a map of names to steps"),
);

/** The `state` of a mock. */
export const stateChanges = section(
  '"state"',
  () => ({
    delete: oneOrMore(name).optional().describe('Values, counters or lists to remove.'),
    set: names(data).optional().describe('Names and their new values.'),
    increment: increments.optional().describe('Counters to raise by 1, or by the step given.'),
    push: names(data).optional().describe('Lists, and the entry to add to each.'),
    ttl: positiveDuration.optional().describe('How long what is changed here lasts.'),
  }),
  { decrement: 'Use "increment" with a negative step, as in {stock: -1}.' },
);

export type StateChanges = z.output<typeof stateChanges>;
