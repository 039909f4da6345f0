import { seededRandom } from '../../fake/random.js';
import { type Gate, type Job, MAX_OUTPUT, type Question, type Reply } from '../protocol.js';

/** The worker's side of the gate, for one run. */
export type Services = Pick<Gate, 'call' | 'random'>;

interface MainThread {
  ask(question: Question): Reply;
  print(line: string): void;
}

/** Passes lines on as they come, so that they outlast a worker that has to be stopped. */
function printer(print: MainThread['print']): (line: string) => boolean {
  let room = MAX_OUTPUT;
  return (line) => {
    if (room < 0) return false;
    if (room > 0) print(line.slice(0, room));
    room -= Math.max(1, line.length);
    if (room < 0) print(`(cut off at ${MAX_OUTPUT.toLocaleString('en')} characters)`);
    return room >= 0;
  };
}

export async function servicesFor(job: Job, main: MainThread): Promise<Services> {
  const fake = job.program.libraries.includes('faker') ? await import('./faker.js') : undefined;
  const print = printer(main.print);
  let random = job.seed === undefined ? Math.random : seededRandom(job.seed);

  const call: Gate['call'] = (name, args) => {
    switch (name) {
      case 'text':
        return JSON.stringify(job.body);
      case 'json':
        // A malformed body throws here, with a better message than the sandbox's parser has.
        JSON.parse(job.body);
        return job.body;
      case 'print':
        return String(print(String(JSON.parse(args)[0])));
      case 'seed':
        random = seededRandom(0, args);
        return undefined;
      case 'faker':
        return fake?.callFaker(args, random, random !== Math.random);
      default: {
        const reply = main.ask({ name, args });
        if ('error' in reply) throw new Error(reply.error);
        return reply.json;
      }
    }
  };
  return { call, random: () => random() };
}
