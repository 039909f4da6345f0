import { messageOf } from '../config/user-error.js';
import { HttpError } from '../http/http-error.js';
import type { Soon } from '../http/soon.js';
import type { Backing } from './backing.js';
import { Contents, Draft, type View } from './contents.js';
import { addressOf } from './entry.js';
import { expiredIn, removalOf, type StateRules, Transaction } from './transaction.js';

/** It may be run twice, so it must change nothing but its transaction. */
export type Work<Result> = (state: Transaction) => Soon<Result>;

type Outcome<Result> = { result: Result } | { error: unknown };

interface Job {
  work: Work<unknown>;
  state: Transaction;
  outcome: Outcome<unknown>;
  settle(outcome: Outcome<unknown>): void;
}

const SWEEP_INTERVAL = 10_000;

function unwrap<Result>(outcome: Outcome<Result>): Result {
  if ('error' in outcome) throw outcome.error;
  return outcome.result;
}

function outcomeOf<Result>(work: Work<Result>, state: Transaction): Soon<Outcome<Result>> {
  try {
    const result = work(state);
    if (!(result instanceof Promise)) return { result };
    return result.then(
      (later) => ({ result: later }),
      (error) => ({ error }),
    );
  } catch (error) {
    return { error };
  }
}

/**
 * Values, counters, lists and collections. Work first runs against this process's copy, holding
 * nothing, so a slow script delays no other. If what it read has changed by the time that it is to
 * be committed, it runs once more, with all other writers waiting.
 */
export class Store {
  readonly #contents = new Contents();
  #backing: Backing | undefined;
  readonly #waiting: Job[] = [];
  #draining: Promise<void> | undefined;
  #sweptAt = 0;

  /** Without a backing, the state is in memory alone. */
  async open(openBacking: (contents: Contents) => Promise<Backing>): Promise<void> {
    this.#backing = await openBacking(this.#contents);
  }

  /** Gives the result once its changes will last. Work that throws changes nothing. */
  transact<Result>(rules: StateRules, scope: string, work: Work<Result>): Soon<Result> {
    const state = new Transaction(this.#contents, rules, scope);
    const outcome = outcomeOf(work, state);
    return outcome instanceof Promise
      ? outcome.then((later) => this.#finish(work, state, later))
      : this.#finish(work, state, outcome);
  }

  /** A look at this process's copy. Its changes go nowhere. */
  peek(rules: StateRules, scope: string): Transaction {
    return new Transaction(this.#contents, rules, scope);
  }

  scopes(): Set<string> {
    return new Set([...this.#contents.keys()].map((key) => addressOf(key).scope));
  }

  async close(): Promise<void> {
    if (this.#backing?.isLocal) await this.#draining;
    this.#backing?.close();
  }

  #finish<Result>(work: Work<Result>, state: Transaction, outcome: Outcome<Result>): Soon<Result> {
    if (!state.isTouched) return unwrap(outcome);
    const writes = 'result' in outcome && state.changes.size > 0;
    const isOursAlone = writes
      ? !this.#backing && !this.#draining
      : (this.#backing?.isCurrent ?? true);
    if (isOursAlone && state.holdsIn(this.#contents)) {
      if (writes) {
        this.#contents.apply(state.changes);
        this.#sweep(this.#contents, state.rules);
      }
      return unwrap(outcome);
    }
    return new Promise<Outcome<unknown>>((settle) => {
      this.#waiting.push({ work, state, outcome, settle });
      this.#draining ??= this.#drain();
    }).then((final) => unwrap(final) as Result);
  }

  /** All that came during one commit goes into the next, so a busy store writes seldom. */
  async #drain(): Promise<void> {
    do {
      const jobs = this.#waiting.splice(0);
      try {
        await this.#commit(jobs);
        for (const { settle, outcome } of jobs) settle(outcome);
      } catch (cause) {
        const error = new HttpError(503, messageOf(cause), { cause });
        for (const { settle } of jobs) settle({ error });
      }
    } while (this.#waiting.length > 0);
    this.#draining = undefined;
  }

  async #commit(jobs: Job[]): Promise<void> {
    await this.#backing?.begin(this.#contents);
    const draft = new Draft(this.#contents);
    for (const job of jobs) {
      if (!job.state.holdsIn(draft)) {
        job.state = new Transaction(draft, job.state.rules, job.state.scope);
        job.outcome = await outcomeOf(job.work, job.state);
      }
      if ('result' in job.outcome) draft.apply(job.state.changes);
      this.#sweep(draft, job.state.rules);
    }
    await this.#backing?.commit(draft);
    this.#contents.apply(draft.changes);
  }

  #sweep(target: View & Pick<Contents, 'apply'>, rules: StateRules): void {
    if (rules.now() - this.#sweptAt < SWEEP_INTERVAL) return;
    this.#sweptAt = rules.now();
    target.apply(new Map(expiredIn(target, rules).map((key) => [key, removalOf(key, rules)])));
  }
}
