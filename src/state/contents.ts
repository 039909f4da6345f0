import type { Changes, Entry } from './entry.js';

/** Entries by key, to read. */
export interface View {
  get(key: string): Entry | undefined;
  keys(): Iterable<string>;
  readonly count: number;
  /** Of all keys and values, in characters. */
  readonly size: number;
}

const sizeOf = (key: string, entry: Entry | undefined): number =>
  entry ? key.length + entry.json.length : 0;

/** This process's copy of all that is committed. */
export class Contents implements View {
  readonly #entries = new Map<string, Entry>();
  size = 0;

  get count(): number {
    return this.#entries.size;
  }

  get(key: string): Entry | undefined {
    return this.#entries.get(key);
  }

  keys(): Iterable<string> {
    return this.#entries.keys();
  }

  apply(changes: Changes): void {
    for (const [key, entry] of changes) {
      this.size += sizeOf(key, entry) - sizeOf(key, this.get(key));
      if (entry) this.#entries.set(key, entry);
      else this.#entries.delete(key);
    }
  }

  replace(entries: Changes): void {
    this.#entries.clear();
    this.size = 0;
    this.apply(entries);
  }
}

/** Changes on top of a view, which is itself left alone. */
export class Draft implements View {
  readonly changes: Changes = new Map();
  #addedCount = 0;
  #addedSize = 0;

  constructor(private readonly base: View) {}

  get count(): number {
    return this.base.count + this.#addedCount;
  }

  get size(): number {
    return this.base.size + this.#addedSize;
  }

  get(key: string): Entry | undefined {
    return this.changes.has(key) ? this.changes.get(key) : this.base.get(key);
  }

  keys(): string[] {
    return [...new Set([...this.base.keys(), ...this.changes.keys()])].filter((key) =>
      this.get(key),
    );
  }

  set(key: string, entry: Entry | undefined): void {
    const before = this.get(key);
    this.#addedCount += Number(entry !== undefined) - Number(before !== undefined);
    this.#addedSize += sizeOf(key, entry) - sizeOf(key, before);
    this.changes.set(key, entry);
  }

  apply(changes: Changes): void {
    for (const [key, entry] of changes) this.set(key, entry);
  }
}
