import type { Ending } from './protocol.js';
import { type Task, Thread } from './thread.js';

const MAX_THREADS = 6;
/** With this many busy, the rest are kept for scripts that are not running yet. */
const OPEN_THREADS = 4;
/** In milliseconds. A script that has waited this long gets a new thread. */
const PATIENCE = 20;
/** In milliseconds. After this long in the queue, a script whose client has left is dropped. */
const STALE = 1000;

const CLOSED: Ending = { broke: 'the server is closing' };

interface Waiting {
  task: Task;
  settle(ending: Ending): void;
  since: number;
}

/** The threads of one server. There are none at first, and one more whenever scripts must wait. */
export class Pool {
  #threads: Thread[] = [];
  #queue: Waiting[] = [];
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  run(task: Task): Promise<Ending> {
    if (this.#isClosed) return Promise.resolve(CLOSED);
    return new Promise((settle) => {
      this.#queue.push({ task, settle, since: performance.now() });
      this.#dispatch();
    });
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#failQueue(CLOSED);
    await Promise.all(this.#threads.map((thread) => thread.end(CLOSED)));
  }

  #dispatch(): void {
    for (const thread of this.#threads) {
      const next = thread.status === 'idle' && this.#next();
      if (!next) continue;
      this.#queue.splice(this.#queue.indexOf(next), 1);
      thread.run(next.task, next.settle);
    }
    if (this.#queue.length === 0) return;
    if (this.#threads.length === 0) this.#start();
    this.#timer ??= setTimeout(() => this.#review(), PATIENCE);
  }

  /** Scripts that are not running go first, so one that hangs on every request holds up no other. */
  #next(): Waiting | undefined {
    const running = this.#threads.flatMap(({ programId }) => programId ?? []);
    const other = this.#queue.find(({ task }) => !running.includes(task.job.program.id));
    return other ?? (running.length < OPEN_THREADS ? this.#queue[0] : undefined);
  }

  #review(): void {
    this.#timer = undefined;
    const now = performance.now();
    this.#queue = this.#queue.filter(({ task, settle, since }) => {
      if (now - since < STALE || task.isAwaited()) return true;
      settle({ broke: 'the client left before its script had a turn' });
      return false;
    });
    const mayGrow =
      this.#threads.length < MAX_THREADS && this.#threads.every(({ status }) => status === 'busy');
    if (mayGrow && now - (this.#next()?.since ?? now) >= PATIENCE) this.#start();
    this.#dispatch();
  }

  #start(): void {
    const thread: Thread = new Thread(() => {
      if (thread.status === 'ended') this.#threads = this.#threads.filter((one) => one !== thread);
      // Another would fail in the same way, and so on without end.
      if (thread.startFailure) this.#failQueue({ broke: thread.startFailure });
      this.#dispatch();
    });
    this.#threads.push(thread);
  }

  #failQueue(ending: Ending): void {
    for (const { settle } of this.#queue.splice(0)) settle(ending);
  }
}
