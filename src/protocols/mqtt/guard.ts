import type { AedesOptions, AedesPublishPacket, Client, PublishPacket } from 'aedes';
import { brief } from '../../config/json.js';
import type { Qos } from '../../config/schema/mqtt.js';
import { formatSize } from '../../config/size.js';
import { codeOf } from '../../config/user-error.js';
import { watchPacketSizes } from './packet-sizes.js';
import { covers, isSystemTopic, topicFault } from './topics.js';
import type { Users } from './users.js';

/** What a packet may hold beside its payload: a topic, its length, and an id. */
const ENVELOPE_SIZE = 65_535 + 4;

const OLD_VERSIONS_ONLY =
  'An MQTT 5 client was refused: the broker speaks 3.1 and 3.1.1. ' +
  'Set the client to 3.1.1, which some call protocol version 4.';

const NOT_MQTT =
  'A client spoke something other than MQTT to an MQTT port. ' +
  'MQTT over WebSocket is not served, and TLS needs mqtts:// in "from".';

/** The highest QoS of the client's subscriptions that take a topic, or -1. */
function grantedQos(client: Client, topic: string): number {
  const { subscriptions } = client as Client & { subscriptions: Record<string, { qos: Qos }> };
  return Object.entries(subscriptions).reduce(
    (best, [filter, { qos }]) => (qos > best && covers(filter, topic) ? qos : best),
    -1,
  );
}

/** Decides what clients may do. MQTT 3 gives them no reasons, so the user is told instead. */
export class Guard {
  readonly #usernames = new WeakMap<Client, string | undefined>();
  /** Those whose disconnection needs no further word. */
  readonly #explained = new WeakSet<Client>();

  constructor(
    private readonly users: Users,
    private readonly maxPayload: number,
    private readonly hint: (text: string) => void,
  ) {}

  readonly hooks: AedesOptions = {
    authenticate: (client, username, password, done) => {
      this.#usernames.set(client, username);
      const refusal = this.users.refusalOf(username, password as Buffer | undefined);
      if (!refusal) return done(null, true);
      const error = this.#refuse(client, `An MQTT client was refused: ${refusal.reason}`);
      done(Object.assign(error, { returnCode: refusal.returnCode }), false);
    },
    authorizePublish: (client, packet, done) => {
      if (!client) return done(new Error('the client has gone'));
      const fault = this.#publishFault(client, packet);
      const what = `A message on "${brief(packet.topic)}" was refused, and its client disconnected`;
      done(fault ? this.#refuse(client, `${what}: ${fault}`) : null);
    },
    authorizeSubscribe: (client, subscription, done) => {
      const { topic } = subscription;
      const username = this.usernameOf(client);
      if (this.users.allows(username, 'subscribe', topic)) return done(null, subscription);
      const fault = `no entry in the "acl" of "${username}" lets it subscribe to all of that.`;
      this.hint(`A subscription to "${brief(topic)}" was refused: ${fault} Narrow it, or add one.`);
      done(null, null);
    },
    authorizeForward: (client, packet) => this.#forwarded(client, packet),
  };

  usernameOf(client: Client): string | undefined {
    return this.#usernames.get(client);
  }

  /** Disconnects a client as soon as it announces a packet that is too large. */
  watch(client: Client): void {
    const onSize = (size: number): void => {
      if (size <= this.maxPayload + ENVELOPE_SIZE || this.#explained.has(client)) return;
      const what = 'An MQTT packet was refused, and its client disconnected';
      client.conn.destroy(this.#refuse(client, `${what}: ${this.#tooLarge}`));
    };
    client.conn.on('data', watchPacketSizes(onSize));
  }

  /** For an error that has ended a connection. A client that merely left needs no word. */
  explain(client: Client, error: Error & { errorCode?: number }): void {
    const hasLeft = codeOf(error) !== undefined || error.message === 'connection closed';
    if (hasLeft || this.#explained.has(client)) return;
    this.#explained.add(client);
    if (error.errorCode === 1) this.hint(OLD_VERSIONS_ONLY);
    else if (!client.id && /^Invalid/.test(error.message)) this.hint(NOT_MQTT);
    else this.hint(`An MQTT client was disconnected: ${error.message}.`);
  }

  get #tooLarge(): string {
    return `it is over ${formatSize(this.maxPayload)}. Send less, or raise "limits.request-body".`;
  }

  #refuse(client: Client, sentence: string): Error {
    this.#explained.add(client);
    this.hint(sentence);
    return new Error(sentence);
  }

  #publishFault(client: Client, { topic, payload }: PublishPacket): string | undefined {
    if (payload.length > this.maxPayload) return this.#tooLarge;
    if (isSystemTopic(topic)) return 'only the broker publishes under $SYS/.';
    // aedes checks the topic of every message but a will.
    const fault = topicFault(topic);
    if (fault) return `the topic ${fault}.`;
    const username = this.usernameOf(client);
    if (this.users.allows(username, 'publish', topic)) return undefined;
    return `no entry in the "acl" of "${username}" lets it publish there. Add one.`;
  }

  /**
   * The last check of all that a client is sent, since a stored session may have been another
   * user's. Left alone, aedes also gives retained `$` topics to `#`, and lowers the QoS only for a
   * subscription without wildcards.
   */
  #forwarded(client: Client, packet: AedesPublishPacket): AedesPublishPacket | null {
    const granted = grantedQos(client, packet.topic);
    if (granted < 0 || !this.users.allows(this.usernameOf(client), 'subscribe', packet.topic)) {
      return null;
    }
    // The packet is this client's own copy, and for a queued one aedes ignores what is returned.
    return Object.assign(packet, { qos: Math.min(granted, packet.qos) });
  }
}
