import type { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';
import type { AedesOptions, Client, PublishPacket } from 'aedes';
import { messageOf } from '../../config/user-error.js';
import { Ending } from '../../http/ending.js';
import type { Host, RunningService, ServiceSetting } from '../service.js';
import type { StartFeed } from './feeds.js';
import { Guard } from './guard.js';
import type { Publish } from './publication.js';
import { PublishExchange, requestFor } from './publish-exchange.js';
import { Router } from './router.js';
import { mendStoredSessions } from './sessions.js';
import type { Users } from './users.js';

/** One running broker. A reload makes a new one. */
export class Broker implements RunningService {
  readonly #ending = new Ending();
  readonly #guard: Guard;
  readonly #router: Router;
  /** Clients wait for this, so that the first of them finds the retained messages. */
  #stocked: Promise<unknown> = Promise.resolve();
  #port: number | undefined;

  constructor(
    private readonly setting: ServiceSetting,
    private readonly host: Host,
    users: Users,
  ) {
    const hint = (text: string): void => {
      if (!this.#ending.hasCome) setting.lifetime.reports.hint(text);
    };
    this.#guard = new Guard(users, setting.limits.requestBody, hint);
    const options: AedesOptions = {
      ...this.#guard.hooks,
      preConnect: (_client, _packet, done) => this.#stocked.then(() => done(null, true)),
    };
    this.#router = new Router(options, (packet, client) => this.#receive(packet, client));
    (this.#router as EventEmitter)
      .on('connectionError', (client, error) => this.#guard.explain(client, error))
      .on('clientError', (client, error) => this.#guard.explain(client, error))
      .on('error', (error) => hint(`The MQTT broker failed: ${messageOf(error)}.`));
  }

  async start(feeds: StartFeed[]): Promise<this> {
    await this.#router.listen();
    mendStoredSessions(this.#router);
    this.#stocked = Promise.all(feeds.map((start) => start(this.#publish, this.#ending)));
    return this;
  }

  accept(socket: Socket): void {
    // A socket remembers its peer once asked, and a will comes when the connection has gone.
    if (this.#ending.hasCome || socket.remoteAddress === undefined) {
      socket.destroy();
      return;
    }
    this.#port ??= socket.localPort;
    const forget = this.#ending.listen(() => socket.destroy());
    socket.setNoDelay().once('close', forget);
    this.#guard.watch(this.#router.handle(socket));
  }

  close(): void {
    this.#ending.come();
    this.#router.close();
  }

  readonly #publish: Publish = (publication) =>
    new Promise((resolve, reject) => {
      const packet: PublishPacket = { ...publication, cmd: 'publish', dup: false };
      this.#router.publish(packet, (error) => (error ? reject(error) : resolve()));
    });

  #receive({ topic, payload, qos, retain }: PublishPacket, client: Client): void {
    const { from } = this.setting.value;
    const received = { topic, payload: Buffer.from(payload), qos, retain };
    const sender = {
      clientId: client.id,
      username: this.#guard.usernameOf(client),
      socket: client.conn as Socket,
      host: `${from.host}:${this.#port}`,
    };
    const request = requestFor(received, sender, from);
    const exchange = new PublishExchange(request, received, this.#publish);
    const forget = this.#ending.listen(() => {
      if (exchange.response.writableEnded) return;
      exchange.note('the broker closed before all replies were published');
      exchange.abort();
    });
    exchange.onClose(forget);
    this.host.dispatch(exchange);
    // The journal sees a body as it flows, and should have it while a reply is being delayed.
    request.discardBody();
  }
}
