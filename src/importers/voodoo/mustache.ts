import { asText, isStructure, type JsonMap } from '../../config/json.js';
import {
  indented,
  MAX_DEPTH,
  MustacheError,
  type Node,
  parseMustache,
  type Section,
} from '../../script/mustache/parse.js';
import { descend, holds, passesOf } from '../../script/mustache/render.js';
import { call, literal, type Piece, printing } from '../translation/handlebars.js';

// Mustache as our Handlebars. What `templateData` settles is filled in here, and partials are
// written out, so only the cache and the host are left for each request.

/** A value that is known now, or the expression that gives it later. */
type Value = { known: unknown } | { expression: string };

export interface MustacheSetting {
  data: JsonMap;
  partial(name: string): string;
  /** Whether the text is a part of a `json` value, and so needs no escaping. */
  isInJson: boolean;
}

const HOST = call('header', [literal('Host')]);
const MAX_STEPS = 200_000;

const pathOf = (steps: string[]): string =>
  literal(steps.map((step) => step.replace(/^\$|[[\]\\]/g, '\\$&')).join('.'));

const expressionOf = (value: Value): string =>
  'known' in value ? literal(value.known) : value.expression;

function below(value: Value, steps: string[]): Value {
  if ('known' in value) return { known: descend(value.known, steps) };
  if (steps.length === 0) return value;
  return { expression: call('jsonPath', [value.expression, pathOf(steps)]) };
}

/** `contexts` has the innermost first. Past them all come `mockServer` and the cache. */
function lookUp(name: string[], [context, ...outer]: Value[]): Value {
  const [first, ...steps] = name;
  if (first === undefined) return context ?? { known: undefined };
  if (!context) {
    if (first === 'mockServer') return below({ expression: HOST }, steps);
    return { expression: call('state', [pathOf(name)]) };
  }
  if ('known' in context)
    return holds(context.known, first) ? below(context, name) : lookUp(name, outer);
  const fallback = expressionOf(lookUp([first], outer));
  const expression = call('jsonPath', [context.expression, pathOf([first]), fallback]);
  return below({ expression }, steps);
}

class Translation {
  readonly pieces: Piece[] = [];
  isConstant = true;
  /** The last one that was printed. */
  expression: string | undefined;
  #steps = 0;

  constructor(private readonly setting: MustacheSetting) {}

  write(nodes: Node[], contexts: Value[], depth: number): void {
    if (depth > MAX_DEPTH) throw new MustacheError('its partials include each other');
    this.#steps += nodes.length + 1;
    if (this.#steps > MAX_STEPS) throw new MustacheError('it is too large once written out');
    for (const node of nodes) {
      if (node.kind === 'text') this.pieces.push(node);
      else if (node.kind === 'section') this.#section(node, contexts, depth + 1);
      else if (node.kind === 'value') this.#value(lookUp(node.name, contexts), node.isRaw);
      else {
        const text = indented(this.setting.partial(node.name), node.indent);
        this.write(parseMustache(text), contexts, depth + 1);
      }
    }
  }

  #value(value: Value, isRaw: boolean): void {
    const isUnescaped = isRaw || this.setting.isInJson;
    if ('expression' in value) {
      this.isConstant = false;
      this.expression = value.expression;
      this.pieces.push(printing(value.expression, isRaw));
    } else if (value.known === undefined || value.known === null) {
      if (!isUnescaped) this.pieces.push(printing('undefined'));
    } else if (isUnescaped || (typeof value.known !== 'string' && !isStructure(value.known))) {
      if (value.known !== '') this.pieces.push({ text: asText(value.known) });
    } else this.pieces.push(printing(literal(value.known)));
  }

  #section({ name, isInverted, nodes }: Section, contexts: Value[], depth: number): void {
    const value = lookUp(name, contexts);
    if ('known' in value) {
      const passes = passesOf(value.known);
      if (!isInverted)
        for (const known of passes) this.write(nodes, [{ known }, ...contexts], depth);
      else if (passes.length === 0) this.write(nodes, contexts, depth);
      return;
    }
    this.isConstant = false;
    // A block that is no block helper's works as a section does, and `or` passes its value on.
    const item = `item${depth}`;
    this.#tag(isInverted ? `#unless ${value.expression}` : `#or ${value.expression} as |${item}|`);
    this.write(nodes, isInverted ? contexts : [{ expression: item }, ...contexts], depth);
    this.#tag(isInverted ? '/unless' : '/or');
  }

  /** Handlebars drops the line of a tag that is alone on it, so it gets one that it may drop. */
  #tag(content: string): void {
    const last = this.pieces.at(-1);
    const startsLine = !last || ('text' in last ? last.text : last.code).endsWith('\n');
    this.pieces.push({ code: `{{${content}}}${startsLine ? '\n' : ''}` });
  }
}

/** `isConstant` if every request gets the same. Throws a `MustacheError` for a mistake. */
export function translateMustache(
  text: string,
  setting: MustacheSetting,
): { pieces: Piece[]; isConstant: boolean } {
  const translation = new Translation(setting);
  translation.write(parseMustache(text), [{ known: setting.data }], 0);
  const { pieces, isConstant, expression } = translation;
  // Alone in a text of `json`, an expression would keep its value's type. Here a text stays one.
  if (setting.isInJson && pieces.length === 1 && expression && expression !== HOST)
    return { pieces: [printing(call('concat', ["''", expression]))], isConstant };
  return { pieces, isConstant };
}
