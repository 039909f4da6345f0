import { Ending } from './ending.js';

/** What one scope remembers outside the state, such as the turn of a sequence. A reset forgets it. */
export class Memory {
  /** Once it has come, what was begun under this memory must leave no trace. */
  readonly reset = new Ending();
  readonly #kept = new WeakMap<object, unknown>();

  /** What is kept for `owner`, made on first use. */
  of<Kept>(owner: object, create: () => Kept): Kept {
    if (!this.#kept.has(owner)) this.#kept.set(owner, create());
    return this.#kept.get(owner) as Kept;
  }
}
