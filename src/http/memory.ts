/** What one scope remembers outside the state, such as the turn of a sequence. A reset forgets it. */
export class Memory {
  /** Once true, what was begun under it must leave no trace. */
  isForgotten = false;
  readonly #kept = new WeakMap<object, unknown>();

  /** What is kept for `owner`, made on first use. */
  of<Kept>(owner: object, create: () => Kept): Kept {
    if (!this.#kept.has(owner)) this.#kept.set(owner, create());
    return this.#kept.get(owner) as Kept;
  }
}
