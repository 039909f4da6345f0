import { formatSize } from '../config/size.js';
import { Draft, type View } from './contents.js';
import { addressOf, type Changes, DELETED, Entry, type Kind, keyOf } from './entry.js';

/** What a config says about the state. */
export interface StateRules {
  /** What a key of any scope holds until it is first changed. Keyed as in the empty scope. */
  initial: Map<string, Entry>;
  maxKeys: number;
  maxSize: number;
  now(): number;
}

export const NO_RULES: StateRules = {
  initial: new Map(),
  maxKeys: Infinity,
  maxSize: Infinity,
  now: () => Date.now(),
};

const NO_CHANGES: Changes = new Map();

/** What takes the place of an entry that goes: nothing, unless the initial one would then return. */
export function removalOf(key: string, { initial }: StateRules): Entry | undefined {
  return initial.has(key.slice(key.indexOf('\n'))) ? DELETED : undefined;
}

/** Reads and changes the state of one scope. Others see the changes all at once, or never. */
export class Transaction {
  #draft: Draft | undefined;
  #seen: Map<string, Entry | undefined> | undefined;
  /** The keys of the scope, if they were listed. */
  #listed: string | undefined;

  constructor(
    private readonly view: View,
    readonly rules: StateRules,
    readonly scope: string,
  ) {}

  /** Whether the state has had any part in it. */
  get isTouched(): boolean {
    return this.#seen !== undefined;
  }

  get changes(): Changes {
    return this.#draft?.changes ?? NO_CHANGES;
  }

  /** Whether all that it has read is still so. */
  holdsIn(view: View): boolean {
    if (this.#listed !== undefined && this.#listed !== this.#keysIn(view).join()) return false;
    for (const [key, entry] of this.#seen ?? []) if (view.get(key) !== entry) return false;
    return true;
  }

  /** Nothing if it is absent, deleted or past its time. */
  entry(kind: Kind, name: string): Entry | undefined {
    const entry =
      this.#read(keyOf(this.scope, kind, name)) ?? this.rules.initial.get(keyOf('', kind, name));
    return entry?.isLiveAt(this.rules.now()) ? entry : undefined;
  }

  get(kind: Kind, name: string): unknown {
    return this.entry(kind, name)?.value;
  }

  /** Throws if the state would pass a limit. */
  set(kind: Kind, name: string, value: unknown, expires?: number): void {
    const key = keyOf(this.scope, kind, name);
    const draft = this.#open();
    const [before, count, size] = [draft.get(key), draft.count, draft.size];
    draft.set(key, Entry.of(value, expires));
    const isOver = (): string | undefined => {
      const { maxKeys, maxSize } = this.rules;
      if (draft.count > Math.max(count, maxKeys))
        return `${maxKeys} keys. Delete some, or raise "limits.state-keys"`;
      if (draft.size <= Math.max(size, maxSize)) return undefined;
      return `${formatSize(maxSize)}. Store less, or raise "limits.state-size"`;
    };
    if (isOver()) for (const gone of expiredIn(draft, this.rules)) this.#remove(gone);
    const limit = isOver();
    if (!limit) return;
    draft.set(key, before);
    throw new Error(`the state would have over ${limit}`);
  }

  /** Says whether there was something to delete. */
  delete(kind: Kind, name: string): boolean {
    const existed = this.entry(kind, name) !== undefined;
    if (existed) this.#remove(keyOf(this.scope, kind, name));
    return existed;
  }

  names(kind: Kind): string[] {
    const keys = [...this.rules.initial.keys(), ...this.#ownKeys()].map(addressOf);
    const names = new Set(keys.filter((one) => one.kind === kind).map(({ name }) => name));
    return [...names].filter((name) => this.entry(kind, name));
  }

  /** Puts the scope back to the initial contents. */
  reset(): void {
    for (const key of this.#ownKeys()) this.#open().set(key, undefined);
  }

  /** Runs `work`, and takes back its changes if it throws. */
  attempt<Result>(work: () => Result): Result {
    const earlier = new Map(this.changes);
    try {
      return work();
    } catch (error) {
      this.#draft = undefined;
      if (earlier.size > 0) this.#open().apply(earlier);
      throw error;
    }
  }

  /** Drops the changes. If what it read goes stale, the work still runs again. */
  undo(): void {
    this.#draft = undefined;
  }

  /** After a failure that would only happen again, whatever the state is by now. */
  abandon(): void {
    [this.#draft, this.#seen, this.#listed] = [undefined, undefined, undefined];
  }

  #open(): Draft {
    this.#seen ??= new Map();
    this.#draft ??= new Draft(this.view);
    return this.#draft;
  }

  /** The same answer each time, though others may commit while a script runs. */
  #read(key: string): Entry | undefined {
    if (this.changes.has(key)) return this.changes.get(key);
    this.#seen ??= new Map();
    if (!this.#seen.has(key)) this.#seen.set(key, this.view.get(key));
    return this.#seen.get(key);
  }

  #remove(key: string): void {
    this.#read(key);
    this.#open().set(key, removalOf(key, this.rules));
  }

  #keysIn(view: View): string[] {
    return [...view.keys()].filter((key) => key.startsWith(`${this.scope}\n`));
  }

  #ownKeys(): string[] {
    this.#seen ??= new Map();
    this.#listed ??= this.#keysIn(this.view).join();
    return this.#keysIn(this.#draft ?? this.view);
  }
}

export function expiredIn(view: View, { now }: StateRules): string[] {
  const moment = now();
  return [...view.keys()].filter((key) => (view.get(key)?.expires ?? Infinity) <= moment);
}
