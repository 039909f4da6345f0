/** Something that happens once, and that many may wait for. */
export class Ending {
  hasCome = false;
  readonly #listeners = new Set<() => void>();

  /** Gives the way to stop listening. After the end, the listener runs in a moment. */
  listen(listener: () => void): () => void {
    this.#listeners.add(listener);
    if (this.hasCome) queueMicrotask(() => this.come());
    return () => void this.#listeners.delete(listener);
  }

  come(): void {
    this.hasCome = true;
    for (const listener of this.#listeners) {
      this.#listeners.delete(listener);
      listener();
    }
  }
}
