interface Closable {
  close(): void | Promise<void>;
}

/** What a server starts on demand, keeps through reloads, and ends when it closes. */
export class Lifetime {
  readonly #kept = new Map<unknown, Closable>();

  /** The server's one instance of a class. */
  instanceOf<Kept extends Closable>(Class: new () => Kept): Kept {
    if (!this.#kept.has(Class)) this.#kept.set(Class, new Class());
    return this.#kept.get(Class) as Kept;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#kept.values()].map((one) => one.close()));
  }
}
