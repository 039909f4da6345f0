// The entry of a worker thread. It takes one job at a time.
import {
  type MessagePort,
  parentPort,
  receiveMessageOnPort,
  workerData,
} from 'node:worker_threads';
import { LRUCache } from 'lru-cache';
import { messageOf } from '../../config/user-error.js';
import type { Ending, FromWorker, Job, Question, Reply, Signals } from '../protocol.js';
import { Engine } from './engine.js';
import { servicesFor } from './services.js';

const port = parentPort as MessagePort;
const { replied, deadline } = workerData as Signals;

// A reload gives every script a new id, so the engines of the old ones leave by age or by number.
const engines = new LRUCache<number, Engine>({
  max: 100,
  ttl: 60_000,
  ttlAutopurge: true,
  updateAgeOnGet: true,
});

const post = (message: FromWorker): void => port.postMessage(message);

/** Blocks until the main thread replies, so that to a script `state` is synchronous. */
function ask(question: Question): Reply {
  Atomics.store(replied, 0, 0);
  post(question);
  // The wake-up for the last reply can come late, so the flag has the last word.
  while (Atomics.load(replied, 0) === 0) Atomics.wait(replied, 0, 0);
  return receiveMessageOnPort(port)?.message as Reply;
}

async function run(job: Job): Promise<Ending> {
  const { id, time } = job.program;
  const engine = engines.get(id) ?? (await Engine.start(job.program));
  const services = await servicesFor(job, { ask, print: (line) => post({ line }) });
  const end = process.hrtime.bigint() + BigInt(Math.ceil(time * 1e6));
  Atomics.store(deadline, 0, end);
  const ending = engine.run(job.input, services, end);
  Atomics.store(deadline, 0, 0n);
  if (!engine.isReusable) engines.delete(id);
  else if (!engines.has(id)) engines.set(id, engine);
  return ending;
}

port.on('message', async (job: Job) => {
  const failed = (error: unknown): Ending => ({
    broke: `its script could not be loaded: ${messageOf(error)}`,
  });
  post({ ending: await run(job).catch(failed) });
});
post('ready');
