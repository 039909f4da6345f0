import type { Control } from '../admin/control.js';
import type { MappingView } from '../admin/shapes.js';
import { formatAddress } from '../config/address.js';
import { formatProblem } from '../config/problems.js';
import { didYouMean } from '../config/suggest.js';
import { HttpError } from '../http/http-error.js';
import { Desk } from '../mocks/desk.js';
import type { Scope, Scopes } from '../mocks/scopes.js';
import type { Mapping } from '../server/mapping.js';
import { modeOf } from '../server/pipeline.js';
import { peekAt, scopeLimitsOf } from '../server/setting.js';
import type { Work } from '../state/store.js';
import { explainWritten } from './explain.js';
import type { Listeners } from './listeners.js';
import type { Prepared } from './prepare.js';

/** The levers of a running server, for the admin API and the library. */
export class Controls implements Control {
  revision = 0;
  #configError: string | null = null;

  constructor(
    public prepared: Prepared,
    private readonly listeners: Listeners,
  ) {
    this.adopt(prepared);
  }

  get scopes(): Scopes {
    return this.prepared.setting.runtime.scopes;
  }

  get folder(): string {
    return this.prepared.config.place.source.folder;
  }

  get problems(): Control['problems'] {
    return { configError: this.#configError, warnings: this.prepared.warnings.map(formatProblem) };
  }

  adopt(prepared: Prepared): void {
    this.prepared = prepared;
    this.#configError = null;
    this.revision++;
    this.scopes.configure(scopeLimitsOf(prepared.config.value), (name) => {
      // If the store is down, the scope's state stays until a later start finds it.
      this.transact({ name }, (state) => state.reset()).catch(() => {});
    });
  }

  noteFailedReload(message: string): void {
    this.#configError = message;
    this.revision++;
  }

  mappings(scope: Scope): MappingView[] {
    return this.prepared.mappings.map((mapping) => {
      const { to } = mapping.config.value;
      return {
        name: mapping.name,
        urls: this.listeners.urlsOf(mapping),
        to: to ? formatAddress(to) : null,
        mode: modeOf(mapping, scope),
      };
    });
  }

  desk(scope: Scope, mapping?: string): Desk {
    const { setting } = this.prepared;
    const { baseline } = this.#mapping(mapping);
    return new Desk({
      baseline,
      scope,
      scenario: this.scenario(scope),
      peek: (request) => peekAt(request, setting),
    });
  }

  deskWith(scope: Scope, id: string, mapping?: string): Desk {
    const all =
      mapping === undefined ? this.prepared.mappings.map(({ name }) => this.desk(scope, name)) : [];
    const desk = all.find((one) => one.has(id)) ?? this.desk(scope, mapping);
    desk.require(id);
    return desk;
  }

  scenario(scope: Scope): string | undefined {
    return scope.activeScenario(this.prepared.config.value.scenario);
  }

  async transact<Result>({ name }: Pick<Scope, 'name'>, work: Work<Result>): Promise<Result> {
    const { runtime, stateRules } = this.prepared.setting;
    return runtime.store.transact(stateRules, name, work);
  }

  explain(request: Parameters<Control['explain']>[0], mapping: string): Promise<object> {
    return explainWritten(request, this.prepared, {
      mapping: this.#mapping(mapping),
      numberOf: (port) => this.listeners.numberOf(port),
    });
  }

  /** All but the state is reset at once, so that a mock which is added next is not lost. */
  reset(scope: Scope): Promise<void> {
    scope.reset();
    return this.transact(scope, (state) => state.reset());
  }

  #mapping(name: string | undefined): Mapping {
    const { mappings } = this.prepared;
    const found = name === undefined ? mappings[0] : mappings.find((one) => one.name === name);
    if (found) return found;
    const names = mappings.map((one) => one.name);
    throw new HttpError(
      404,
      `No mapping is called "${name}". ${didYouMean(name ?? '', names, `Use ${names.join(', ')}.`)}`,
    );
  }
}
