import type * as AST from '@handlebars/ast';
import type { JsonMap } from '../config/json.js';
import { didYouMean } from '../config/suggest.js';
import { messageOf } from '../config/user-error.js';
import { HttpError } from '../http/http-error.js';
import type { Call } from '../state/call.js';
import { COMPUTED, type Helper, type Run } from './helpers/helper.js';
import { plainValue, printed } from './languages/language.js';
import type { Parsed } from './parse.js';
import { type Frame, Rendering, type TemplateSetting } from './rendering.js';

export interface Expression {
  evaluate(frame: Frame): unknown;
  /** Its value if that is written out, and otherwise `COMPUTED`. */
  known: unknown;
}

/** What the compiling of one template gathers. */
export interface Compilation extends Pick<Parsed, 'report'> {
  setting: TemplateSetting;
  /** A call to try helpers out on. */
  rehearsal(): Call;
  warn(message: string): void;
  needsBody: boolean;
  /** Helpers that are still loading. */
  pending: Promise<void>[];
}

/** A helper at one place in a template. */
export interface Site {
  node: AST.Node;
  name: string;
  helper: Helper;
  args: Expression[];
  options: [string, Expression][];
}

/** A helper's failure, which already says whose it is. */
class HelperError extends Error {}

export function blame(name: string, error: unknown): Error {
  if (error instanceof HelperError || error instanceof HttpError) return error;
  return new HelperError(`{{${name}}}: ${messageOf(error).replace(/\.$/, '')}`, { cause: error });
}

/** What is wrong with the number of arguments or the names of the options, if anything. */
export function misuse({ name, helper, args, options }: Site): string | undefined {
  const words = helper.usage.split(' ').slice(1);
  const keys = words.filter((word) => word.endsWith('=')).map((word) => word.slice(0, -1));
  const slots = words.filter((word) => !word.endsWith('='));
  const form = `Write {{${'block' in helper ? '#' : ''}${[name, ...words].join(' ')}}}.`;
  if (args.length < slots.filter((slot) => !slot.includes('?')).length) {
    return `"${name}" has too few arguments. ${form}`;
  }
  if (args.length > slots.length && !slots.at(-1)?.endsWith('…')) {
    return `"${name}" has too many arguments. ${form} A helper inside another needs (brackets).`;
  }
  const [unknown] = options.find(([key]) => !keys.includes(key) && !keys.includes('…')) ?? [];
  return unknown && `"${name}" has no option "${unknown}". ${didYouMean(unknown, keys, form)}`;
}

const NO_OPTIONS: JsonMap = Object.freeze({});

export const optionsAt = ({ options }: Site, frame: Frame): JsonMap =>
  options.length === 0
    ? NO_OPTIONS
    : Object.fromEntries(options.map(([key, one]) => [key, plainValue(one.evaluate(frame))]));

export const argumentsAt = ({ helper, args }: Site, frame: Frame): unknown[] =>
  args.map((one) => (helper.takesText ? printed : plainValue)(one.evaluate(frame)));

/** Compiles the use of a helper that gives a value. With no computed argument, it is tried now. */
export function compileSite(site: Site, compilation: Compilation): Expression {
  const { node, name, helper, args, options } = site;
  const written = args.map(({ known }) => known);
  const doubt = helper.doubt?.(written, compilation.setting);
  if (doubt) compilation.warn(doubt);
  let run: Run = () => undefined;
  const evaluate = (frame: Frame): unknown => {
    try {
      return run(argumentsAt(site, frame), frame.rendering, optionsAt(site, frame));
    } catch (error) {
      throw blame(name, error);
    }
  };
  const prepare = async (): Promise<void> => {
    if ('prepare' in helper) run = await helper.prepare(written);
    else if ('run' in helper) run = helper.run;
    const given = [...args, ...options.map(([, one]) => one)];
    if (given.some(({ known }) => known === COMPUTED)) return;
    evaluate({ rendering: new Rendering(compilation.rehearsal(), compilation.setting) });
  };
  compilation.needsBody ||= helper.needsBody === true;
  compilation.pending.push(
    prepare().catch((error) => {
      compilation.report(node, blame(name, error).message.replace(/(?<!\?)$/, '.'));
    }),
  );
  return { evaluate, known: COMPUTED };
}
