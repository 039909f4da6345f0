import { Worker } from 'node:worker_threads';
import { builtFile } from '../config/built-file.js';
import { codeOf, messageOf } from '../config/user-error.js';
import type { Ending, FromWorker, Job, Question, Reply, Signals } from './protocol.js';

/** A job, and the main thread's side of it. */
export interface Task {
  job: Job;
  reply(question: Question): Reply;
  print(line: string): void;
  /** Whether the client is still there. */
  isAwaited(): boolean;
}

// A worker needs built JavaScript. This path leads to it from src/script/ and from dist/chunks/.
const ENTRY = builtFile('sandbox/worker.js');

/** In milliseconds. A worker has this long past a deadline to stop the script by itself. */
const GRACE = 100;

/** One worker, which runs one script at a time. */
export class Thread {
  status: 'starting' | 'idle' | 'busy' | 'ended' = 'starting';
  /** Why it ended before it was ready, if it did. */
  startFailure: string | undefined;
  readonly #worker: Worker;
  readonly #signals: Signals = {
    replied: new Int32Array(new SharedArrayBuffer(4)),
    deadline: new BigInt64Array(new SharedArrayBuffer(8)),
  };
  #running: { task: Task; settle(ending: Ending): void; watch: NodeJS.Timeout } | undefined;

  /** `onChange` is called whenever it becomes idle or ends. */
  constructor(private readonly onChange: () => void) {
    this.#worker = new Worker(ENTRY, { workerData: this.#signals, env: {}, execArgv: [] })
      .on('message', (message: FromWorker) => this.#receive(message))
      .on('error', (error) => this.#broke(error))
      .on('exit', () => this.#broke('its thread ended'));
    this.#worker.unref();
  }

  /** The id of the program that it is running. */
  get programId(): number | undefined {
    return this.#running?.task.job.program.id;
  }

  run(task: Task, settle: (ending: Ending) => void): void {
    this.status = 'busy';
    this.#running = { task, settle, watch: setInterval(() => this.#checkTime(), GRACE) };
    this.#worker.postMessage(task.job);
  }

  /** Stops the worker, whatever it is doing. A script that it is running has this `ending`. */
  async end(ending: Ending): Promise<void> {
    if (this.status !== 'ended') this.#finish('ended', ending);
    await this.#worker.terminate();
  }

  /** A slow built-in function never gives the engine the chance to interrupt it. */
  #checkTime(): void {
    const deadline = Atomics.load(this.#signals.deadline, 0);
    const late = Number(process.hrtime.bigint() - deadline) / 1e6;
    if (deadline > 0n && late > GRACE) void this.end({ over: 'time' });
  }

  #broke(error: unknown): void {
    const broke = `the sandbox stopped: ${messageOf(error)}`;
    if (this.status === 'starting') this.startFailure = broke;
    void this.end(codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? { over: 'memory' } : { broke });
  }

  #receive(message: FromWorker): void {
    // What a stopped script had already posted must not reach the state.
    if (this.status === 'ended') return;
    if (message === 'ready') this.#finish('idle');
    else if ('ending' in message) this.#finish('idle', message.ending);
    else if ('line' in message) this.#running?.task.print(message.line);
    else {
      this.#worker.postMessage(this.#running?.task.reply(message));
      Atomics.store(this.#signals.replied, 0, 1);
      Atomics.notify(this.#signals.replied, 0);
    }
  }

  #finish(status: 'idle' | 'ended', ending?: Ending): void {
    clearInterval(this.#running?.watch);
    if (ending) this.#running?.settle(ending);
    this.#running = undefined;
    this.status = status;
    this.onChange();
  }
}
