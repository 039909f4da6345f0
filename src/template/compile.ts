import type * as AST from '@handlebars/ast';
import { isMap, isStructure, stringifyJson } from '../config/json.js';
import type { Place } from '../config/place.js';
import { blankRequest } from '../http/imagined-request.js';
import { type Call, rehearsalOf } from '../state/call.js';
import { compileUse, type Scope } from './expressions.js';
import { guessFrom, languageOfType } from './languages/choose.js';
import { jsonOf } from './languages/json.js';
import { type Language, plainValue } from './languages/language.js';
import { cookie, fileName, location, pattern, plain, url } from './languages/simple.js';
import { parseTemplate } from './parse.js';
import { type Frame, Rendering, type TemplateSetting } from './rendering.js';
import type { Compilation } from './site.js';
import { compileProgram, outlineOf, textFrom } from './statements.js';

const DESTINATIONS = { plain, pattern, url, location, cookie, 'file name': fileName };

/** Where a text lands that is no body. */
export type Destination = keyof typeof DESTINATIONS;

export interface Compiled<Render> {
  render: Render;
  needsBody: boolean;
}

/** Renders a body for the `Content-Type` given. Without one, the type is the template's own. */
export type RenderBody = (call: Call, type?: string) => { text: string; type: string | undefined };

const rehearsal = (): Call => rehearsalOf(blankRequest());

const BROKEN = { body: [] } as unknown as AST.Program;

/** Compiles the templates of one config value. `finish` waits for what their helpers load. */
class Compiler {
  readonly #compilations: Compilation[] = [];

  constructor(private readonly setting: TemplateSetting) {}

  parse(text: string, place: Place): [AST.Program, Scope] {
    const { program = BROKEN, report = () => {} } = parseTemplate(text, place) ?? {};
    const warn = (message: string): void => place.warn(message);
    const compilation = {
      setting: this.setting,
      report,
      warn,
      rehearsal,
      needsBody: false,
      pending: [],
    };
    this.#compilations.push(compilation);
    return [program, { compilation, hasContext: false, params: [] }];
  }

  frameFor = (call: Call): Frame => ({ rendering: new Rendering(call, this.setting) });

  /** Text that is one expression and no more has that expression's value, of whatever type. */
  value(text: string, place: Place, mayBeTyped = true): (frame: Frame) => unknown {
    const [program, scope] = this.parse(text, place);
    const [only, more] = program.body;
    if (mayBeTyped && only?.type === 'MustacheStatement' && !more) {
      return compileUse(only as AST.MustacheStatement, scope).evaluate;
    }
    const write = compileProgram(program, scope);
    return (frame) => textFrom(write, frame, plain);
  }

  async finish<Render>(render: Render): Promise<Compiled<Render>> {
    await Promise.all(this.#compilations.flatMap(({ pending }) => pending));
    return { render, needsBody: this.#compilations.some(({ needsBody }) => needsBody) };
  }
}

export function compileText(
  text: string,
  destination: Destination,
  place: Place,
  setting: TemplateSetting,
): Promise<Compiled<(call: Call) => string>> {
  const compiler = new Compiler(setting);
  const write = compileProgram(...compiler.parse(text, place));
  const language: Language = DESTINATIONS[destination];
  return compiler.finish((call) => textFrom(write, compiler.frameFor(call), language));
}

export function compileBody(
  text: string,
  place: Place,
  setting: TemplateSetting,
): Promise<Compiled<RenderBody>> {
  const compiler = new Compiler(setting);
  const [program, scope] = compiler.parse(text, place);
  const write = compileProgram(program, scope);
  const guess = guessFrom(outlineOf(program));
  return compiler.finish((call, type) => ({
    text: textFrom(write, compiler.frameFor(call), type ? languageOfType(type) : guess.language),
    type: type ?? guess.type,
  }));
}

type Piece = string | ((frame: Frame) => string);

function* piecesOf(value: unknown, place: Place, compiler: Compiler): Generator<Piece> {
  if (typeof value === 'string' && value.includes('{{')) {
    const evaluate = compiler.value(value, place);
    yield (frame) => jsonOf(evaluate(frame));
  } else if (isStructure(value)) {
    const entries = isMap(value) ? Object.entries(value) : [...value.entries()];
    yield isMap(value) ? '{' : '[';
    for (const [at, [key, entry]] of entries.filter(([, one]) => one !== undefined).entries()) {
      if (at > 0) yield ',';
      if (typeof key === 'string' && key.includes('{{')) {
        const name = compiler.value(key, place.at(key).asKey(), false);
        yield (frame) => `${JSON.stringify(plainValue(name(frame)))}:`;
      } else if (typeof key === 'string') yield `${JSON.stringify(key)}:`;
      yield* piecesOf(entry, place.at(key), compiler);
    }
    yield isMap(value) ? '}' : ']';
  } else yield stringifyJson(value);
}

/** Compiles data whose texts are templates, into a function that gives it as JSON. */
export function compileJson(
  value: unknown,
  place: Place,
  setting: TemplateSetting,
): Promise<Compiled<(call: Call) => string>> {
  const compiler = new Compiler(setting);
  const pieces: Piece[] = [];
  // `join` makes one flat text. With `+`, each request would walk through all of its parts again.
  const constant: string[] = [];
  for (const piece of piecesOf(value, place, compiler)) {
    if (typeof piece === 'string') constant.push(piece);
    else pieces.push(constant.splice(0).join(''), piece);
  }
  pieces.push(constant.join(''));
  return compiler.finish((call) => {
    const frame = compiler.frameFor(call);
    let text = '';
    for (const piece of pieces) text += typeof piece === 'string' ? piece : piece(frame);
    frame.rendering.allow(text.length);
    return text;
  });
}
