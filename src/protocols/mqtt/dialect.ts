import type { Located } from '../../config/place.js';
import { CONTENT_KEYS } from '../../config/schema/content.js';
import type { MockConfig } from '../../config/schema/mock.js';
import type { KindName } from '../../config/schema/response.js';
import { compilePathRegex } from '../../matching/path-pattern.js';
import type { Dialect, Kind } from '../../responses/kind.js';
import { raw } from '../../responses/raw.js';
import { asReply, replies } from './replies.js';
import { compileTopicPattern } from './topic-pattern.js';

const REMOVE = 'Remove it.';

/** The keys that mean nothing here, each with its remedy. */
const MOCK_KEYS = {
  path: 'Use "topic".',
  'path-regex': 'Use "topic", with + and #, and narrow it with "when: topic matches …".',
  method: REMOVE,
  queries: REMOVE,
  'exact-queries': REMOVE,
  cookies: REMOVE,
  graphql: REMOVE,
  'soap-action': REMOVE,
  'store-uploads': REMOVE,
  drift: REMOVE,
};

const RESPONSE_KEYS = {
  code: 'Remove it. To publish nothing, write "response: {}".',
  headers: REMOVE,
  throttle: 'Use "delay".',
};

function refuseKeys({ value, place }: Located<object>, remedies: Record<string, string>): void {
  for (const [key, given] of Object.entries(value)) {
    if (given === undefined || !Object.hasOwn(remedies, key)) continue;
    place.at(key).error(`"${key}" does not apply to MQTT. ${remedies[key]}`, 'key');
  }
}

const refused =
  (name: KindName): Kind =>
  (setting) => {
    const remedy =
      name === 'forward'
        ? 'To pass the message on to another topic, write "mqtt: {forward: its/name}".'
        : 'Reply with "mqtt", or with a body such as "json".';
    refuseKeys({ value: setting.response, place: setting.place }, { [name]: remedy });
    return raw(setting);
  };

function kindNamed(name: KindName, usual: Kind): Kind {
  if (name === 'mqtt') return replies;
  return CONTENT_KEYS.some((key) => key === name) ? asReply(usual) : refused(name);
}

export const dialect: Dialect = {
  admit({ value, place }: Located<MockConfig>) {
    refuseKeys({ value, place }, MOCK_KEYS);
    const pattern = value.topic && compileTopicPattern(value.topic, place.at('topic'));
    // After a mistake in the topic, a stand-in lets the rest of the mock be checked.
    return pattern || compilePathRegex(/$^/);
  },
  kindFor: (name, usual) => (setting) => {
    refuseKeys({ value: setting.response, place: setting.place }, RESPONSE_KEYS);
    return kindNamed(name, usual)(setting);
  },
};
