import { createSecureContext } from 'node:tls';
import { Client, connectivityState, credentials } from '@grpc/grpc-js';
import { isLoopback } from '../../config/address.js';
import type { Target } from '../../upstream/target.js';
import type { Trust } from '../../upstream/trust.js';
import { MAX_MESSAGE } from './switchboard.js';

interface Channel {
  client: Client;
  calls: number;
}

export const isDown = (client: Client): boolean =>
  client.getChannel().getConnectivityState(false) === connectivityState.TRANSIENT_FAILURE;

/** A mapping's connections to real servers. */
export class Channels {
  readonly #open = new Map<string, Channel>();
  #isClosed = false;

  constructor(private readonly trust: Trust) {}

  /** Call `release` once, when the call is over. */
  borrow(target: Target): { client: Client; release(): void } {
    const { origin } = target;
    // After a failure the library waits ever longer to connect again, and fails calls meanwhile.
    const kept = this.#open.get(origin);
    if (kept && isDown(kept.client)) this.#drop(origin, kept);
    const channel = this.#open.get(origin) ?? { client: this.#connect(target), calls: 0 };
    if (!this.#isClosed) this.#open.set(origin, channel);
    channel.calls++;
    const release = (): void => {
      if (--channel.calls === 0 && this.#open.get(origin) !== channel) channel.client.close();
    };
    return { client: channel.client, release };
  }

  /** Each connection ends when its calls have. */
  close(): void {
    this.#isClosed = true;
    for (const [origin, channel] of this.#open) this.#drop(origin, channel);
  }

  #drop(origin: string, { client, calls }: Channel): void {
    this.#open.delete(origin);
    if (calls === 0) client.close();
  }

  #connect({ scheme, hostname, port }: Target): Client {
    const security =
      scheme === 'https'
        ? credentials.createFromSecureContext(this.trust.context() ?? createSecureContext(), {
            rejectUnauthorized: !this.trust.insecure,
          })
        : credentials.createInsecure();
    return new Client(`dns:${hostname}:${port}`, security, {
      'grpc.enable_channelz': 0,
      // Retries and their policy are the business of the real client.
      'grpc.enable_retries': 0,
      'grpc.service_config_disable_resolution': 1,
      'grpc.use_local_subchannel_pool': 1,
      'grpc.enable_http_proxy': isLoopback(hostname) ? 0 : 1,
      'grpc.max_receive_message_length': MAX_MESSAGE,
    });
  }
}
