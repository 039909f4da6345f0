import type { Exchange } from '../http/exchange.js';
import { JournalEntry } from './entry.js';

/** What all the journals of a server share: their limits, and the bytes that they hold. */
export class JournalBudget {
  limits = { entries: 0, body: 0, size: 0 };
  size = 0;
  lastId = 0;
  readonly journals = new Set<Journal>();

  /** The fullest journal gives way, so that one busy scope cannot empty the others. */
  enforce(): void {
    while (this.size > this.limits.size) {
      [...this.journals].reduce((a, b) => (b.size > a.size ? b : a)).dropOldest();
    }
  }
}

/** The latest exchanges of one scope, from the moment that each begins. */
export class Journal {
  /** Rises at every change, so that a reader can ask what is new at its own pace. */
  revision = 0;
  size = 0;
  /** The oldest first, from `#start` on. */
  #entries: (JournalEntry | undefined)[] = [];
  #start = 0;

  constructor(private readonly budget: JournalBudget) {
    budget.journals.add(this);
  }

  get entries(): JournalEntry[] {
    return this.#entries.slice(this.#start) as JournalEntry[];
  }

  /** Every entry with a lower id is gone. */
  get oldestId(): number {
    return this.#entries[this.#start]?.id ?? this.budget.lastId + 1;
  }

  get lastId(): number {
    return this.budget.lastId;
  }

  begin(exchange: Exchange): JournalEntry {
    const { limits } = this.budget;
    const entry = new JournalEntry(++this.budget.lastId, exchange, limits.body, this);
    exchange.transcript = entry;
    entry.revision = ++this.revision;
    this.#entries.push(entry);
    while (this.#entries.length - this.#start > limits.entries) this.dropOldest();
    // The request's body may still be coming when its answer has gone.
    if (entry.requestBody) exchange.request.incoming.once('close', () => this.update(entry));
    return entry;
  }

  end(entry: JournalEntry): void {
    entry.end();
    this.update(entry);
  }

  update(entry: JournalEntry): void {
    if (entry.id < this.oldestId) return;
    entry.revision = ++this.revision;
    this.#weigh(entry, entry.measure());
    this.budget.enforce();
  }

  dropOldest(): void {
    const entry = this.#entries[this.#start];
    if (!entry) return;
    entry.stopCapturing();
    this.#weigh(entry, 0);
    this.revision++;
    this.#entries[this.#start++] = undefined;
    if (this.#start < Math.max(1024, this.#entries.length / 2)) return;
    this.#entries = this.entries;
    this.#start = 0;
  }

  clear(): void {
    while (this.#entries[this.#start]) this.dropOldest();
  }

  close(): void {
    this.clear();
    this.budget.journals.delete(this);
  }

  #weigh(entry: JournalEntry, weight: number): void {
    this.size += weight - entry.weight;
    this.budget.size += weight - entry.weight;
    entry.weight = weight;
  }
}
