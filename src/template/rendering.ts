import { formatSize } from '../config/size.js';
import type { Call } from '../state/call.js';

export interface TemplateSetting {
  /** The most characters that one rendering may make. */
  limit: number;
  /** Whether random choices are meant to repeat. */
  seeded: boolean;
  /** The names of the path's parameters. */
  paramNames?: readonly string[];
  /** The declared types of the path's parameters. */
  paramTypes?: ReadonlyMap<string, string>;
}

const MAX_STEPS = 2_000_000;

/** One run of a template, and what it may still spend. */
export class Rendering {
  #steps = 0;

  constructor(
    readonly call: Call,
    readonly setting: TemplateSetting,
  ) {}

  /** Throws if a text of this length would be too long. Ask before making one. */
  allow(length: number): void {
    const { limit } = this.setting;
    if (length <= limit) return;
    const remedy = 'Repeat less, or raise "limits.template-output"';
    throw new Error(`the template's output is over ${formatSize(limit)}. ${remedy}`);
  }

  /** Counts a pass of a loop or a random draw, which take time even when they print nothing. */
  step(): void {
    if (++this.#steps <= MAX_STEPS) return;
    throw new Error(`the template takes over ${MAX_STEPS.toLocaleString('en')} steps. Repeat less`);
  }

  random(): number {
    this.step();
    return this.call.random();
  }

  /** Both ends included. */
  integer(min: number, max: number): number {
    const [low, high] = [Math.ceil(Math.min(min, max)), Math.floor(Math.max(min, max))];
    return low + Math.floor(this.random() * (high - low + 1));
  }
}

/** What the expressions inside one block can see. */
export interface Frame {
  rendering: Rendering;
  /** The value of `this`. */
  context?: unknown;
  /** Where `../` leads. */
  outer?: Frame | undefined;
  parent?: Frame;
  /** `@index` and its kin, and block parameters. */
  names?: Readonly<Record<string, unknown>>;
}

/** The value of a name in the nearest frame that has it, after `skipped` such frames. */
export function named(start: Frame, name: string, skipped = 0): unknown {
  let left = skipped;
  for (let frame: Frame | undefined = start; frame; frame = frame.parent) {
    if (frame.names && Object.hasOwn(frame.names, name) && left-- === 0) return frame.names[name];
  }
  return undefined;
}

export const withNames = (parent: Frame, names: Frame['names']): Frame => ({
  rendering: parent.rendering,
  context: parent.context,
  outer: parent.outer,
  parent,
  names,
});

export const withContext = (parent: Frame, context: unknown, names: Frame['names']): Frame => ({
  rendering: parent.rendering,
  context,
  outer: parent,
  parent,
  names,
});
