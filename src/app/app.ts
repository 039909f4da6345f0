import { type Admin, startAdmin } from '../admin/admin.js';
import { type Inputs, noInputs } from '../config/inputs.js';
import type { Settings } from '../config/schema/config.js';
import { messageOf } from '../config/user-error.js';
import { isWidened, listenAddresses } from '../http/bind.js';
import type { Reports } from '../http/lifetime.js';
import type { Mapping } from '../server/mapping.js';
import { WebhookQueue, type WebhookResult } from '../upstream/webhook-queue.js';
import { Controls } from './controls.js';
import { type ListenerEvents, Listeners } from './listeners.js';
import { type Prepared, prepare, type Recipe } from './prepare.js';
import { openStore } from './state.js';
import type { Watcher } from './watch.js';

export interface AppEvents extends ListenerEvents, Reports {
  webhook(result: WebhookResult): void;
  reloaded(app: App): void;
  /** The last good config goes on serving. */
  reloadFailed(error: unknown): void;
}

/** What applies where the config is silent. The command and the library differ in these. */
export interface Defaults {
  admin: boolean;
  watch: boolean;
}

const fixedAtStart = ({ listen, admin, state }: Settings): string =>
  JSON.stringify([listen, admin, state?.file, state?.redis, state?.prefix]);

/** A running server. */
export class App {
  readonly controls: Controls;
  readonly #listeners: Listeners;
  readonly #startedWith: string;
  #admin: Admin | undefined;
  #watching: { watcher: Watcher; fingerprint: string } | undefined;
  /** Reloads and the closing take turns. */
  #turn: Promise<void> = Promise.resolve();
  #isClosed = false;

  private constructor(
    prepared: Prepared,
    private readonly recipe: Recipe,
    private readonly events: AppEvents,
  ) {
    this.#listeners = new Listeners(listenAddresses(prepared.config.value.listen), events);
    this.controls = new Controls(prepared, this.#listeners);
    const { lifetime } = prepared.setting.runtime;
    Object.assign(lifetime.reports, { hint: events.hint, recorded: events.recorded });
    lifetime.instanceOf(WebhookQueue).report = (result) => {
      const { cause, ...outcome } = result;
      cause.webhooks?.push(outcome);
      events.webhook(result);
    };
    this.#startedWith = fixedAtStart(prepared.config.value);
  }

  static async start(recipe: Recipe, defaults: Defaults, events: AppEvents): Promise<App> {
    const inputs = noInputs();
    const app = new App(await prepare(recipe, inputs), recipe, events);
    const settings = app.prepared.config.value;
    const { admin = defaults.admin, watch = defaults.watch } = settings;
    try {
      const { store, scopes } = app.prepared.setting.runtime;
      await openStore(store, app.prepared.config, events.hint);
      // The scopes of an earlier run expire as any others do.
      for (const name of store.scopes()) scopes.get(name);
      await app.#listeners.serve(app.prepared);
      if (admin) app.#admin = await startAdmin(admin === true ? {} : admin, settings, app.controls);
      if (watch) await app.#watch(inputs);
    } catch (error) {
      await app.close();
      throw error;
    }
    if (isWidened(listenAddresses(settings.listen))) {
      events.hint('Listening beyond this machine: anyone on the network can use the proxy.');
    }
    return app;
  }

  get prepared(): Prepared {
    return this.controls.prepared;
  }

  get adminUrl(): string | undefined {
    return this.#admin?.url;
  }

  urlsOf(mapping: Mapping): string[] {
    return this.#listeners.urlsOf(mapping);
  }

  /** Reads the config again. It is swapped in only once all of it is ready. */
  reload(): Promise<void> {
    this.#turn = this.#turn.then(() => (this.#isClosed ? undefined : this.#reload()));
    return this.#turn;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#turn;
    this.#admin?.close();
    this.prepared.setting.retirement.come();
    await Promise.all([this.#watching?.watcher.close(), this.#listeners.close()]);
    const { connections, lifetime, scopes, store } = this.prepared.setting.runtime;
    scopes.close();
    connections.close();
    await lifetime.close().finally(() => store.close());
  }

  async #reload(): Promise<void> {
    const inputs = noInputs();
    let failure: { error: unknown } | undefined;
    try {
      const prepared = await prepare(this.recipe, inputs, this.prepared);
      await this.#listeners.serve(prepared);
      this.prepared.setting.retirement.come();
      this.controls.adopt(prepared);
    } catch (error) {
      failure = { error };
      this.controls.noteFailedReload(messageOf(error));
    }
    // After a failure too: the file that mends it may be one that was not an input before.
    if (this.#watching) await this.#watch(inputs);
    if (failure) return this.events.reloadFailed(failure.error);
    this.events.reloaded(this);
    if (fixedAtStart(this.prepared.config.value) !== this.#startedWith) {
      this.events.hint(
        'A change to "listen", "admin" or where "state" is kept takes effect at the next start.',
      );
    }
  }

  async #watch(inputs: Inputs): Promise<void> {
    if (inputs.files.size + inputs.folders.length === 0) return;
    const { fingerprint, watchInputs } = await import('./watch.js');
    const earlier = this.#watching;
    if (earlier?.fingerprint === fingerprint(inputs)) return;
    const watcher = await watchInputs(inputs, this.prepared.config.value.watch === 'poll', {
      onChange: () => this.reload(),
      onError: (error) =>
        this.events.hint(`Cannot watch for changes (${messageOf(error)}). Try --poll.`),
    });
    this.#watching = { watcher, fingerprint: fingerprint(inputs) };
    await earlier?.watcher.close();
  }
}
