import * as z from 'zod';
import { messageWith, pacing } from './message.js';
import { expecting, list, oneOrMore, section } from './structures.js';
import { choice, flag, leaf, name, nonEmpty, numberWhere, text } from './values.js';

export type Qos = 0 | 1 | 2;

const qos = leaf<Qos, Qos>({
  expected: '0, 1 or 2',
  json: { type: ['integer', 'string'] },
  read: (given) => ([0, 1, 2] as const).find((level) => String(level) === given),
});

const topic = nonEmpty('a topic such as sensors/7/temperature');

const envelope = {
  topic: topic.optional().describe('Where it is published. A template.'),
  qos: qos.optional().describe('Default: 0.'),
  retain: flag.optional().describe('Keep it for clients that subscribe later.'),
};

const ON_THE_FEED = 'It belongs beside "messages", in an entry of "publish".';
const message = messageWith('a message', () => envelope, {
  interval: ON_THE_FEED,
  repeat: ON_THE_FEED,
});

const rule = section('an entry of "acl"', () => ({
  topic: nonEmpty('a topic filter such as sensors/#'),
  access: choice('publish', 'subscribe', 'all').optional().describe('Default: all.'),
}));

const user = section('a user', () => ({
  username: name,
  password: text.optional().describe('Without it, the name alone will do.'),
  acl: list(rule).optional().describe('All that the user may do. Default: anything.'),
}));

const deviceCount = numberWhere(
  'a whole number from 1 to 10000',
  (given) => Number.isInteger(given) && given >= 1 && given <= 10_000,
);

const idPattern = leaf<string>({
  expected: 'a text with {n} for the number, such as "sensor-{n}"',
  json: { type: 'string' },
  read: (given) => (given.includes('{n}') ? given : undefined),
});

const numbered = section('"devices"', () => ({
  count: deviceCount,
  id: idPattern.optional().describe('Default: device-{n}.'),
}));

const idsOf = ({ count, id = 'device-{n}' }: z.output<typeof numbered>): string[] =>
  Array.from({ length: count }, (_, at) => id.replaceAll('{n}', String(at + 1)));

/** Always a list of ids once read. */
const devices: z.ZodType<string[], number | string[] | z.input<typeof numbered>> = z.union(
  [deviceCount.transform((count) => idsOf({ count })), list(name), numbered.transform(idsOf)],
  expecting('a number up to 10000, a list of ids, or a map with "count" and "id"'),
);

const IN_MESSAGES = 'The content goes in "messages", as in messages: [{json: …}].';

const feed = section(
  'an entry of "publish"',
  () => ({
    ...envelope,
    messages: oneOrMore(message),
    ...pacing,
    devices: devices.optional().describe('Each sends the messages, with its id as {{device}}.'),
  }),
  {
    delay: 'Use "interval" or "initial-delay".',
    payload: IN_MESSAGES,
    json: IN_MESSAGES,
    template: IN_MESSAGES,
    raw: IN_MESSAGES,
  },
);

export const mqttSettings = section(
  '"mqtt"',
  () => ({
    users: list(user).optional().describe('Who may connect. Default: anyone.'),
    publish: list(feed).optional().describe('Messages that the broker sends by the clock.'),
  }),
  {
    port: 'The port goes in "from".',
    tls: 'Write "from: mqtts://…". Certificates go in the top-level "tls".',
    auth: 'Use "users".',
    topics: 'Use "publish" for messages by the clock, and "mocks" for replies.',
  },
);

const IN_REPLY = 'It belongs under "reply".';

export const mqttAnswer = section(
  '"mqtt"',
  () => ({
    reply: oneOrMore(message).optional().describe('Default topic: <topic>/response.'),
    forward: oneOrMore(topic).optional().describe('Publish the same payload on these topics.'),
  }),
  Object.fromEntries(
    [...Object.keys(envelope), 'json', 'template', 'raw'].map((key) => [key, IN_REPLY]),
  ),
);

export type UserConfig = z.output<typeof user>;
export type FeedConfig = z.output<typeof feed>;
export type PublicationConfig = z.output<typeof message>;
