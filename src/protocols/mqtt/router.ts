import { setImmediate as nextTurn } from 'node:timers/promises';
import { Aedes, type AedesOptions, type Client, type PublishPacket } from 'aedes';

type Done = (error?: Error) => void;

/**
 * aedes, routing one message at a time. It numbers a message before storing it, and drops any that
 * reaches a subscriber after a higher number. So a retained message, or one of QoS 1 or 2, would be
 * lost whenever a plain one overtook it.
 */
export class Router extends Aedes {
  #turn: Promise<void> = Promise.resolve();

  /** `onMessage` hears once of each message from a client, and never of the broker's own. */
  constructor(
    options: AedesOptions,
    private readonly onMessage: (packet: PublishPacket, client: Client) => void,
  ) {
    super(options);
  }

  override publish(packet: PublishPacket, from: Client | Done | null, then?: Done): void {
    const [client, done] = typeof from === 'function' ? [null, from] : [from, then];
    this.#turn = this.#turn
      .then(() => {
        if (this.closed) return done?.();
        // The types of aedes leave out the form that it uses itself, with a client.
        Reflect.apply(super.publish, this, [packet, client, done]);
        // Its store is in memory, so the message has been routed by the next turn.
        return nextTurn();
      })
      .catch((error) => done?.(error));
    if (client && !this.closed) this.onMessage(packet, client);
  }
}
