import { createContext, Script } from 'node:vm';
import { codeOf } from './user-error.js';

const TIME_LIMIT = 1000;
/** About as many steps as the engine takes in a tenth of that time. */
const SAFE_STEPS = 2e7;
/** A text this short is no danger to any pattern that a person would write. */
const ALWAYS_SAFE = 8;

const TOKEN = /\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?<?[:=!]|\?<\w+>)?|(?:[*+?]|\{\d+(?:,\d*)?\})\??|./gs;

/** In how many ways a quantifier can match, and how often at most. Nothing for any other token. */
function repeatsOf(token: string): { ways: number; most: number } | undefined {
  if (/^[*+]/.test(token)) return { ways: Infinity, most: Infinity };
  if (token.startsWith('?')) return { ways: 2, most: 1 };
  const [, least, written = least] = /^\{(\d+)(?:,(\d*))?\}/.exec(token) ?? [];
  if (least === undefined) return undefined;
  const most = written === '' ? Infinity : Number(written);
  return { ways: most - Number(least) + 1, most };
}

/**
 * An upper bound on backtracking: `factor` ways through, each with `loops` parts that share out the
 * text between them. A repeated group with a choice inside has no such bound.
 */
function growthOf(source: string): { factor: number; loops: number } {
  const isAnchored = source.startsWith('^') && !source.includes('|');
  const growth = { factor: 1, loops: isAnchored ? 0 : 1 };
  const openGroups: number[] = [];
  let choices = 0;
  let followsChoice = false;
  for (const [token] of source.matchAll(TOKEN)) {
    const { ways = token === '|' ? 2 : 1, most = 1 } = repeatsOf(token) ?? {};
    if ((followsChoice && most > 1) || /^\\[1-9k]/.test(token)) growth.factor = Infinity;
    if (ways > 16) growth.loops++;
    else growth.factor *= ways;
    if (ways > 1) choices++;
    if (token.startsWith('(')) openGroups.push(choices);
    followsChoice = token === ')' && choices > (openGroups.pop() ?? 0);
  }
  return growth;
}

/** The length of the longest text on which the pattern is sure to be quick. */
function safeLength(source: string): number {
  const { factor, loops } = growthOf(source);
  let steps = SAFE_STEPS / factor;
  if (loops <= 1 && steps > 1e6) return Infinity;
  // A text of length n can be shared out in at most (n + loops) ** loops / loops! ways.
  for (let count = 2; count <= Math.min(loops, 100); count++) steps *= count;
  return Math.max(ALWAYS_SAFE, steps < 1 ? 0 : steps ** (1 / Math.max(loops, 1)) - loops);
}

let watch: { script: Script; context: { work?: (() => unknown) | undefined } } | undefined;

/** Only a script's timeout can interrupt a match. It costs a thread for each call. */
export function inTime<Result>(source: string, work: () => Result): Result {
  watch ??= { script: new Script('work()'), context: createContext({}) };
  const { script, context } = watch;
  if (context.work) return work();
  context.work = work;
  try {
    return script.runInContext(context, { timeout: TIME_LIMIT });
  } catch (error) {
    if (codeOf(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    const remedy = 'Rewrite it so that no text can match in many ways, as it can in (a+)+.';
    throw new Error(`the pattern /${source}/ was stopped after ${TIME_LIMIT / 1000} s. ${remedy}`);
  } finally {
    context.work = undefined;
  }
}

class WatchedRegExp extends RegExp {
  readonly #safeLength = safeLength(this.source);

  #watching<Result>(text: string, work: () => Result): Result {
    return text.length <= this.#safeLength ? work() : inTime(this.source, work);
  }

  override exec(text: string): RegExpExecArray | null {
    return this.#watching(text, () => super.exec(text));
  }

  /** As a whole, or each of a long text's many matches would start a thread. */
  override [Symbol.replace](text: string, replacement: unknown): string {
    return this.#watching(text, () => super[Symbol.replace](text, replacement as string));
  }
}

export const mayBeSlow = (source: string): boolean => safeLength(source) < Infinity;

/** A regular expression that a user wrote. A match that backtracks without end throws instead. */
export const userRegExp = (source: string, flags = ''): RegExp =>
  new (mayBeSlow(source) ? WatchedRegExp : RegExp)(source, flags);
