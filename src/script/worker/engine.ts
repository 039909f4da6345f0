import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import build from '@jitl/quickjs-wasmfile-release-sync';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
  type QuickJSSyncVariant,
} from 'quickjs-emscripten-core';
import { messageOf } from '../../config/user-error.js';
import { type Ending, type Program, SCRIPT_NAME } from '../protocol.js';
import { CappedMemory } from './memory.js';
import type { Services } from './services.js';

/** With more, the thread's own stack would overflow first, which a script cannot catch. */
const STACK_BYTES = 256 * 1024;

const wasmModule = new WebAssembly.Module(
  readFileSync(createRequire(import.meta.url).resolve('@jitl/quickjs-wasmfile-release-sync/wasm')),
);

const MARK = randomUUID();
const TEXT_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Turns the integers that a double would round into marked texts. `json` must be valid. */
function markLongIntegers(json: string): string {
  if (!/\d{16}/.test(json)) return json;
  return json.replace(TEXT_OR_NUMBER, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${MARK}${token}"` : token,
  );
}

/**
 * One script in a WebAssembly instance of its own, so that it shares neither objects nor memory
 * with another. Nothing in it needs disposing of: the garbage collector takes the whole instance.
 */
export class Engine {
  isReusable = true;
  readonly #guest: QuickJSHandle;
  #run: { services: Services; end: bigint; over?: 'time' | 'memory' } | undefined;

  static async start(program: Program): Promise<Engine> {
    const wasmMemory = new CappedMemory(program.memory);
    // The package's types describe its CommonJS build, where the default export is one level down.
    const variant = newVariant(build as unknown as QuickJSSyncVariant, { wasmModule, wasmMemory });
    const runtime = (await newQuickJSWASMModuleFromVariant(variant)).newRuntime();
    runtime.setMaxStackSize(STACK_BYTES);
    return new Engine(runtime.newContext(), wasmMemory, program);
  }

  private constructor(
    private readonly context: QuickJSContext,
    private readonly memory: CappedMemory,
    { code, libraries }: Program,
  ) {
    context.runtime.setInterruptHandler(() => this.#limitPassed() !== undefined);
    this.#guest = this.#load('guest');
    this.#invoke('open', this.#gate(), context.evalCode(code, SCRIPT_NAME, 0).unwrap());
    for (const name of libraries)
      this.#invoke('provide', context.newString(name), this.#load(name));
  }

  /** `end` is when the time is up, by `process.hrtime`. */
  run(input: string, services: Services, end: bigint): Ending {
    const { context } = this;
    this.#run = { services, end };
    let ending: Ending;
    try {
      context.newString(input).consume((text) => this.#invoke('begin', text).dispose());
      context.runtime.executePendingJobs().unwrap();
      ending = { report: this.#invoke('finish').consume((text) => context.getString(text)) };
      this.isReusable = this.#invoke('tidy').consume((isTidy) => context.dump(isTidy) === true);
    } catch (error) {
      ending = { broke: `its script stopped the engine: ${messageOf(error)}` };
    }
    const over = this.#limitPassed();
    this.#run = undefined;
    // Memory never shrinks, and garbage left in it would count against the next request.
    if (over || 'broke' in ending || this.memory.hasGrown) this.isReusable = false;
    return over ? { over } : ending;
  }

  /** Once passed, a limit stays so: a script gains nothing by catching the error. */
  #limitPassed(): 'time' | 'memory' | undefined {
    const run = this.#run;
    if (run && this.memory.isFull) run.over ??= 'memory';
    if (run && process.hrtime.bigint() > run.end) run.over ??= 'time';
    return run?.over;
  }

  /** The exports of a bundle that the build puts beside the worker. */
  #load(name: string): QuickJSHandle {
    const code = readFileSync(new URL(`./bundles/${name}.js`, import.meta.url), 'utf8');
    return this.context.evalCode(code, name, 0).unwrap();
  }

  #invoke(name: string, ...args: QuickJSHandle[]): QuickJSHandle {
    const { context } = this;
    return context
      .getProp(this.#guest, name)
      .consume((method) => context.callFunction(method, context.undefined, args).unwrap());
  }

  #gate(): QuickJSHandle {
    const { context } = this;
    const gate = context.newObject();
    const call = context.newFunction('call', (name, args) => {
      if (this.#limitPassed()) throw new Error('the script is past its limit');
      const json = this.#run?.services.call(context.getString(name), context.getString(args));
      return json === undefined ? undefined : context.newString(markLongIntegers(json));
    });
    const random = context.newFunction('random', () =>
      context.newNumber(this.#run?.services.random() ?? 0),
    );
    context.setProp(gate, 'call', call);
    context.setProp(gate, 'random', random);
    context.setProp(gate, 'mark', context.newString(MARK));
    return gate;
  }
}
