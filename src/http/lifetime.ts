interface Closable {
  close(): void | Promise<void>;
}

/** How what runs beside the requests speaks to the user. */
export interface Reports {
  /** Advice about the set-up. */
  hint(text: string): void;
  /** An answer has gone into a recording, without the secrets that are listed. */
  recorded(what: {
    id: string;
    file: string;
    outcome: 'added' | 'updated';
    redacted: string[];
  }): void;
}

/** What a server starts on demand, keeps through reloads, and ends when it closes. */
export class Lifetime {
  readonly reports: Reports = { hint() {}, recorded() {} };
  readonly #kept = new Map<unknown, Closable>();

  /** The server's one instance of a class. */
  instanceOf<Kept extends Closable>(Class: new (reports: Reports) => Kept): Kept {
    if (!this.#kept.has(Class)) this.#kept.set(Class, new Class(this.reports));
    return this.#kept.get(Class) as Kept;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#kept.values()].map(async (one) => one.close()));
  }
}
