import type { JournalEntry } from './entry.js';
import type { Journal } from './journal.js';

export interface Tally {
  count: number;
  /** In milliseconds since 1970. */
  first: number | undefined;
  last: number | undefined;
  /** Journal entries up to this id came before the count began. */
  since: number;
}

/** How often each mock of one mapping has answered. It stays exact when the journal forgets. */
export class Tallies {
  readonly #byMock = new Map<string, Tally>();
  #since = 0;

  constructor(
    private readonly journal: Journal,
    private readonly mapping: string,
  ) {}

  of(id: string): Tally {
    return (
      this.#byMock.get(id) ?? { count: 0, first: undefined, last: undefined, since: this.#since }
    );
  }

  count(id: string): void {
    const tally = this.of(id);
    if (tally.count++ === 0) this.#byMock.set(id, tally);
    tally.last = Date.now();
    tally.first ??= tally.last;
  }

  /** Those of the counted calls that the journal still has. */
  calls(id: string): JournalEntry[] {
    return this.#recent(id).filter(({ outcome }) => outcome.mockId === id);
  }

  /** The requests since the count began that the mock did not answer. */
  others(id: string): JournalEntry[] {
    return this.#recent(id).filter(
      ({ outcome }) => outcome.mockId !== id && outcome.servedBy !== 'preflight',
    );
  }

  restart(id: string): void {
    this.#byMock.set(id, {
      count: 0,
      first: undefined,
      last: undefined,
      since: this.journal.lastId,
    });
  }

  restartAll(): void {
    this.#byMock.clear();
    this.#since = this.journal.lastId;
  }

  #recent(id: string): JournalEntry[] {
    const { since } = this.of(id);
    return this.journal.entries.filter(
      (entry) => entry.id > since && entry.outcome.mapping === this.mapping,
    );
  }
}
