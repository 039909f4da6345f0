import { createHash, timingSafeEqual } from 'node:crypto';
import { brief } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import type { UserConfig } from '../../config/schema/mqtt.js';
import { didYouMean } from '../../config/suggest.js';
import { covers, filterFault } from './topics.js';

// The CONNACK codes of MQTT 3.1.1, section 3.2.2.3.
const BAD_USERNAME_OR_PASSWORD = 4;
const NOT_AUTHORIZED = 5;

export interface Users {
  /** Why a login is refused, if it is. */
  refusalOf(
    username: string | undefined,
    password: Buffer | undefined,
  ): { returnCode: number; reason: string } | undefined;
  /** For a subscription, `topic` is its filter, and all that it takes must be allowed. */
  allows(username: string | undefined, access: 'publish' | 'subscribe', topic: string): boolean;
}

const ANYONE: Users = { refusalOf: () => undefined, allows: () => true };

const digest = (secret: Buffer | string): Buffer => createHash('sha256').update(secret).digest();

function check({ acl = [] }: UserConfig, place: Place): void {
  for (const [at, { topic }] of acl.entries()) {
    const fault = filterFault(topic);
    if (fault) place.at('acl', at, 'topic').error(`the topic "${topic}" ${fault}`);
  }
}

/** `place` is that of the list. */
export function compileUsers(configs: UserConfig[] | undefined, place: Place): Users {
  if (!configs) return ANYONE;
  const users = new Map<string, UserConfig>();
  for (const [at, user] of configs.entries()) {
    check(user, place.at(at));
    if (users.has(user.username)) {
      place.at(at, 'username').error(`the user "${user.username}" is listed twice. Merge the two.`);
    }
    users.set(user.username, user);
  }

  return {
    refusalOf(username, password = Buffer.alloc(0)) {
      if (username === undefined) {
        const reason = 'it gave no user name. Log in as one of "mqtt.users".';
        return { returnCode: NOT_AUTHORIZED, reason };
      }
      const user = users.get(username);
      if (user && timingSafeEqual(digest(user.password ?? password), digest(password))) {
        return undefined;
      }
      const remedy = didYouMean(username, users.keys(), 'Add it to "mqtt.users".');
      const reason = user
        ? `the password for "${username}" is not the one in "mqtt.users".`
        : `there is no user "${brief(username)}". ${remedy}`;
      return { returnCode: BAD_USERNAME_OR_PASSWORD, reason };
    },
    allows(username, wanted, topic) {
      const user = users.get(username ?? '');
      if (!user?.acl) return user !== undefined;
      return user.acl.some(
        ({ access = 'all', topic: filter }) =>
          (access === 'all' || access === wanted) && covers(filter, topic),
      );
    },
  };
}
