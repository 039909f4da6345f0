// This folder runs inside the sandbox. The engine calls these exports, in their order.
import { type Gate, type Input, type Library, NOTE_THROW, WATCH_CALL } from '../protocol.js';
import type { Report } from '../report.js';
import { createConsole } from './console.js';
import { forgetGlobals, provided, separateGlobals } from './globals.js';
import { type Host, hostBehind } from './host.js';
import { exactStringify } from './json.js';
import { ScriptRequest } from './request.js';
import { ScriptResponse, type XmlIn } from './response.js';
import { createState } from './state.js';

interface LibraryModule {
  create(host: Host): unknown;
  xmlIn?: XmlIn;
}

const ownRandom = Math.random;
const { parse, stringify } = JSON;
const xmlSources: XmlIn[] = [];

let gate: Gate;
let host: Host;
let script: () => Promise<unknown>;
let isSeeded = false;
let lastThrow: number | undefined;
let conclude: () => Report;
let firstFailure: { error: unknown } | undefined;

function fail(error: unknown): void {
  firstFailure ??= { error };
}

function failure(error: unknown): Report {
  const isError = error instanceof Error;
  const isData = typeof error === 'object' && !isError;
  const thrown = isData ? JSON.stringify(error) : String(error);
  return { thrown, stack: isError ? String(error.stack) : '', at: lastThrow };
}

export function open(given: Gate, code: typeof script): void {
  [gate, script] = [given, code];
  JSON.stringify = exactStringify(gate.mark);
  Math.random = () => (isSeeded ? gate.random() : ownRandom());
  host = hostBehind(gate);
  separateGlobals();
  const state = createState(host);
  Object.defineProperty(provided, 'state', { get: () => state, set() {} });
  provided.console = createConsole(host);
  provided[NOTE_THROW] = (offset: number) => {
    lastThrow = offset;
  };
  Object.defineProperty(provided, WATCH_CALL, {
    set(value: unknown) {
      if (value instanceof Promise) value.catch(fail);
    },
  });
}

export function provide(name: Library, { create, xmlIn }: LibraryModule): void {
  provided[name] = create(host);
  if (xmlIn) xmlSources.push(xmlIn);
}

export function begin(json: string): void {
  const input = parse(json) as Input;
  const res = new ScriptResponse(input.status, input.headers, xmlSources);
  provided.req = new ScriptRequest(input.request, host);
  provided.res = res;
  isSeeded = input.isSeeded;
  lastThrow = undefined;
  firstFailure = undefined;
  conclude = () => ({ stuck: true });
  script().then((value) => {
    conclude = () => ({
      result: ScriptResponse.resultOf(res),
      droppedValue: value !== undefined && res.body === undefined,
    });
  }, fail);
}

/** Once the script's promises have had their turns. */
export function finish(): string {
  try {
    return stringify(firstFailure ? failure(firstFailure.error) : conclude());
  } catch (error) {
    return stringify(failure(error));
  }
}

/** Says whether the next run can start clean. */
export const tidy = forgetGlobals;
