// What the main thread, a worker and the code inside the sandbox say to each other.

/** The globals that cost something to set up, and so exist only for a script that names them. */
export const LIBRARIES = [
  '_',
  'faker',
  'moment',
  'qs',
  'validator',
  'xmlbuilder',
  'DOMParser',
  'select',
  'entities',
  'YAML',
  'mustache',
] as const;
export type Library = (typeof LIBRARIES)[number];

/** The name of a script in stack traces. */
export const SCRIPT_NAME = '<script>';
/** A global that each `throw` calls, since a thrown text or number has no stack trace. */
export const NOTE_THROW = '__throwsAt';
/** A global that is given the value of each top-level call, since the engine hides rejections. */
export const WATCH_CALL = '__called';

export const MAX_OUTPUT = 10_000;
export const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

export type Pairs = [name: string, value: string][];

/** A request without its body, as plain data. */
export interface RequestFacts {
  method: string;
  url: string;
  path: string;
  host: string;
  queryString: string;
  pathParams: Record<string, string>;
  headers: Pairs;
  cookies: Pairs;
  query: Pairs;
}

export type BodyView = 'context' | 'form' | 'yaml' | 'graphql';

/** What one run of a script starts from. */
export interface Input {
  request: RequestFacts;
  status: number;
  /** Of the response: names and values in turn. */
  headers: readonly string[];
  isSeeded: boolean;
}

export interface Program {
  id: number;
  /** An expression that gives the script as an async function. */
  code: string;
  libraries: Library[];
  /** In milliseconds. */
  time: number;
  /** In bytes. */
  memory: number;
}

export interface Job {
  program: Program;
  /** An `Input`, as JSON. */
  input: string;
  body: string;
  seed: number | undefined;
}

/** How a run ended. The `report` is JSON from inside the sandbox, and so is not to be trusted. */
export type Ending = { report: string } | { over: 'time' | 'memory' } | { broke: string };

/** A call that only the main thread can answer. `args` is a JSON list. */
export interface Question {
  name: string;
  args: string;
}

/** No `json` stands for `undefined`. */
export type Reply = { json: string | undefined } | { error: string };

export type FromWorker = 'ready' | { line: string } | Question | { ending: Ending };

/** Memory that a worker shares with the main thread. */
export interface Signals {
  /** Becomes 1 when the reply to a question has been posted. */
  replied: Int32Array;
  /** When the running script's time is up, by `process.hrtime`. 0 while none runs. */
  deadline: BigInt64Array;
}

/** The one way out of the sandbox. Only JSON text and numbers pass. */
export interface Gate {
  call(name: string, args: string): string | undefined;
  random(): number;
  /** Starts a text that stands for a `bigint`. It is random, so that no request can hold it. */
  mark: string;
}
