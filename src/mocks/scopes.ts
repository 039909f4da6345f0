import { performance } from 'node:perf_hooks';
import type { MappingConfig } from '../config/schema/mapping.js';
import { HttpError } from '../http/http-error.js';
import { Memory } from '../http/memory.js';
import { Journal, JournalBudget } from '../journal/journal.js';
import { Tallies } from '../journal/tallies.js';
import { Overrides } from './overrides.js';

/** One scope's part in one mapping. */
export interface Steering {
  readonly overrides: Overrides;
  readonly tallies: Tallies;
  mode: MappingConfig['mode'];
}

/** All that parallel tests must not share, but for the state, which the store keeps by scope. */
export class Scope {
  memory = new Memory();
  /** Null is none, whatever the config says. */
  scenario: string | null | undefined;
  /** Rises when mocks, modes or the scenario change. */
  revision = 0;
  usedAt = 0;
  readonly #steerings = new Map<string, Steering>();

  constructor(
    readonly name: string,
    readonly journal: Journal,
  ) {}

  activeScenario(configured: string | undefined): string | undefined {
    return this.scenario === undefined ? configured : (this.scenario ?? undefined);
  }

  in(mapping: string): Steering {
    let steering = this.#steerings.get(mapping);
    if (!steering) {
      const overrides = new Overrides(() => this.revision++);
      steering = { overrides, tallies: new Tallies(this.journal, mapping), mode: undefined };
      this.#steerings.set(mapping, steering);
    }
    return steering;
  }

  reset(): void {
    this.memory.reset.come();
    this.memory = new Memory();
    this.scenario = undefined;
    this.#steerings.clear();
    this.journal.clear();
    this.revision++;
  }
}

export interface ScopeLimits {
  /** In milliseconds. */
  idle: number;
  journal: JournalBudget['limits'];
}

const MAX_SCOPES = 1000;
const MAX_NAME = 200;

export const isScopeName = (name: string): boolean => name.length <= MAX_NAME;

export function checkScopeName(name: string): void {
  if (isScopeName(name)) return;
  throw new HttpError(400, `X-Mockover-Scope takes a name of up to ${MAX_NAME} characters.`);
}

/** A server's scopes. Ordinary requests have the one without a name, which never expires. */
export class Scopes {
  readonly #budget = new JournalBudget();
  readonly #ordinary = new Scope('', new Journal(this.#budget));
  readonly #named = new Map<string, Scope>();
  #onExpiry: (name: string) => void = () => {};
  #timer: NodeJS.Timeout | undefined;

  get names(): string[] {
    return [...this.#named.keys()];
  }

  configure({ idle, journal }: ScopeLimits, onExpiry: (name: string) => void): void {
    this.#budget.limits = journal;
    this.#onExpiry = onExpiry;
    clearInterval(this.#timer);
    const sweep = (): void => {
      for (const scope of this.#named.values())
        if (performance.now() - scope.usedAt >= idle) this.#expire(scope);
    };
    this.#timer = setInterval(sweep, Math.min(idle / 2, 60_000)).unref();
  }

  /** Makes the scope if it is new, and counts as a use of it. */
  get(name: string): Scope {
    if (name === '') return this.#ordinary;
    const scope = this.#named.get(name) ?? this.#open(name);
    scope.usedAt = performance.now();
    return scope;
  }

  close(): void {
    clearInterval(this.#timer);
  }

  #open(name: string): Scope {
    checkScopeName(name);
    if (this.#named.size >= MAX_SCOPES)
      this.#expire([...this.#named.values()].reduce((a, b) => (b.usedAt < a.usedAt ? b : a)));
    const scope = new Scope(name, new Journal(this.#budget));
    this.#named.set(name, scope);
    return scope;
  }

  #expire(scope: Scope): void {
    this.#named.delete(scope.name);
    scope.journal.close();
    this.#onExpiry(scope.name);
  }
}
