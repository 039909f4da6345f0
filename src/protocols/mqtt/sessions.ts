import type { Aedes, Client } from 'aedes';
import { covers } from './topics.js';

const REFUSED = 0x80;

/** As much of aedes' store as is used here. Its types leave it out. */
interface Persistence {
  subscriptionsByTopic(topic: string): Promise<{ clientId: string; topic: string }[]>;
  removeSubscriptions(client: Client, topics: string[]): Promise<void>;
}

/** Mends two faults in how a listening aedes keeps the sessions of clients that are away. */
export function mendStoredSessions(aedes: Aedes): void {
  const { persistence } = aedes as Aedes & { persistence: Persistence };

  // It queues a message once for each subscription that takes it, and then mixes up the copies.
  const byTopic = persistence.subscriptionsByTopic.bind(persistence);
  persistence.subscriptionsByTopic = async (topic) => {
    const taking = (await byTopic(topic)).filter((one) => covers(one.topic, topic));
    return [...new Map(taking.map((one) => [one.clientId, one])).values()];
  };

  // It stores all the filters of a SUBSCRIBE, if any one of them is granted.
  aedes.on('subscribe', (subscriptions, client) => {
    const refused = subscriptions.flatMap(({ topic, qos }) =>
      Number(qos) === REFUSED ? topic : [],
    );
    if (refused.length > 0) persistence.removeSubscriptions(client, refused);
  });
}
