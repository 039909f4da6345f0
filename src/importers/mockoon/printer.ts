import type * as AST from '@handlebars/ast';
import { MARK } from '../../template/parse.js';
import { bare, literal, type Piece, templateOf } from '../translation/handlebars.js';

/** One use of a helper. Its arguments and options are finished expressions. */
export interface Use {
  name: string;
  isBlock: boolean;
  args: string[];
  /** The value of each argument that is written out. */
  known: unknown[];
  options: Record<string, string>;
}

/** Where a value is printed. */
export interface Spot {
  /** The helper that gives it, if one does. */
  name: string | undefined;
  isInQuotes: boolean;
  /** Whether it is all that stands between `[` and `]`. */
  isInBrackets: boolean;
  /** Whether it is a piece of JSON and no whole value, as in `1.{{cents}}` or `{ {{pairs}} }`. */
  isPiece: boolean;
}

/** What may be changed while a template is written out again. `undefined` stands for nothing. */
export interface Rewrite {
  isHelper(name: string): boolean;
  use(use: Use): string | undefined;
  /** A name that is no helper's. `hasContext` inside `each` and `with`. */
  field(path: string, head: string, hasContext: boolean): string | undefined;
  value(expression: string, spot: Spot): { expression: string; isRaw: boolean };
  /** Whether a block that encodes its text must print the result unescaped. */
  isRawBlock(name: string): boolean;
  /** Text to add to each pass of a block whose own last text is `last`. */
  blockEnd(use: Use, last: string): string;
}

interface Around {
  hasContext: boolean;
  params: string[];
}

type Beside = Pick<Spot, 'isInBrackets' | 'isPiece'>;

type Call = AST.MustacheStatement | AST.BlockStatement | AST.SubExpression;

const PLAIN_STEP = /^(?!\d)[^\s!"#%-,./;->@[-^`{-~]+$/;

function pathOf({ original, parts }: AST.PathExpression): string {
  const [start = ''] = /^@?(?:(?:\.\.?|this)(?:[./]|$))*/.exec(original) ?? [];
  const steps = parts.map((one) => (PLAIN_STEP.test(String(one)) ? one : `[${one}]`));
  return start + steps.join('.');
}

export const contentOf = (node: AST.Node | undefined): string =>
  node?.type === 'ContentStatement'
    ? String((node as AST.ContentStatement).original).replaceAll(MARK, '')
    : '';

const nameOf = ({ path }: Call): string => String((path as AST.PathExpression).original);

function tag(inside: string, strip: AST.StripFlags | undefined, isRaw = false): Piece {
  const core = isRaw ? `{${inside}}` : inside;
  return { code: `{{${strip?.open ? '~' : ''}${core}${strip?.close ? '~' : ''}}}` };
}

/** Writes a parsed template out again, with its white space as it was. */
export class Printer {
  #isInQuotes = false;

  constructor(private readonly rewrite: Rewrite) {}

  print(program: AST.Program): string {
    return templateOf(this.#program(program, { hasContext: false, params: [] }));
  }

  #program(program: AST.Program | undefined, around: Around): Piece[] {
    const body = program?.body ?? [];
    return body.flatMap((node, at): Piece[] => {
      if (node.type === 'BlockStatement') return this.#block(node as AST.BlockStatement, around);
      if (node.type === 'MustacheStatement') {
        const [before, after] = [contentOf(body[at - 1]), contentOf(body[at + 1])];
        const isInBrackets = before.trimEnd().endsWith('[') && after.trimStart().startsWith(']');
        const isPiece = /[\w.-]$|\{\s*$/.test(before) || /^[\w.]/.test(after);
        return [this.#mustache(node as AST.MustacheStatement, around, { isInBrackets, isPiece })];
      }
      if (node.type === 'CommentStatement') return [tag('!', (node as AST.CommentStatement).strip)];
      if (node.type !== 'ContentStatement') throw new SyntaxError('there are no partials.');
      const text = contentOf(node);
      for (const [token] of text.matchAll(/\\.|"/gs))
        if (token === '"') this.#isInQuotes = !this.#isInQuotes;
      return [{ text }];
    });
  }

  #mustache(node: AST.MustacheStatement, around: Around, beside: Beside): Piece {
    const given = this.#call(node, around);
    // Unlike a comment, this leaves its line in place.
    if (given === undefined) return tag("''", node.strip, true);
    const name = given.startsWith('(') ? nameOf(node) : undefined;
    const spot = { name, isInQuotes: this.#isInQuotes, ...beside };
    const { expression, isRaw } = this.rewrite.value(given, spot);
    return tag(bare(expression), node.strip, isRaw || !node.escaped);
  }

  /** A block has no form with three braces, so its text is kept and then printed. */
  #rawBlock(node: AST.BlockStatement, around: Around): Piece[] {
    return [
      tag("#capture 'block'", node.openStrip),
      ...this.#program(node.program, around),
      tag('/capture', node.closeStrip),
      tag(`${nameOf(node)} @block`, undefined, true),
    ];
  }

  #block(node: AST.BlockStatement, around: Around): Piece[] {
    if (this.rewrite.isRawBlock(nameOf(node))) return this.#rawBlock(node, around);
    const given = this.#call(node, around);
    const isHelper = this.rewrite.isHelper(nameOf(node));
    const head = given === undefined ? 'if false' : bare(given);
    const params = node.program?.blockParams ?? [];
    const inner = {
      hasContext: around.hasContext || !isHelper || /^(?:each|with)$/.test(nameOf(node)),
      params: [...around.params, ...params],
    };
    const last = contentOf(node.program?.body.at(-1));
    const own = [
      tag(`#${head}${params.length > 0 ? ` as |${params.join(' ')}|` : ''}`, node.openStrip),
      ...this.#program(node.program, inner),
      { text: isHelper ? this.rewrite.blockEnd(this.#use(node, around), last) : '' },
    ];
    if (node.inverse)
      own.push(tag('else', node.inverseStrip), ...this.#program(node.inverse, around));
    const [name] = /^(?:\[[^\]]*\]|\S)+/.exec(head) ?? [];
    return [...own, tag(`/${name}`, node.closeStrip)];
  }

  #use(node: Call, around: Around): Use {
    const expression = (one: AST.Node): string => this.#expression(one, around) ?? 'undefined';
    const pairs = (node.hash?.pairs ?? []).map(({ key, value }) => [
      PLAIN_STEP.test(key) ? key : `[${key}]`,
      expression(value),
    ]);
    return {
      name: nameOf(node),
      isBlock: node.type === 'BlockStatement',
      args: node.params.map(expression),
      known: node.params.map((one) => (one as { value?: unknown }).value),
      options: Object.fromEntries(pairs),
    };
  }

  #call(node: Call, around: Around): string | undefined {
    const isHelper = this.rewrite.isHelper(nameOf(node)) && !around.params.includes(nameOf(node));
    if (node.params.length > 0 || node.hash) return this.rewrite.use(this.#use(node, around));
    if (!isHelper) return this.#expression(node.path, around);
    const isBare = node.type === 'MustacheStatement' && around.hasContext;
    // Inside `each`, a bare name that lacks a helper's arguments can only mean a field.
    return this.rewrite.use(this.#use(node, around)) ?? (isBare ? nameOf(node) : undefined);
  }

  #expression(node: AST.Node, around: Around): string | undefined {
    if (node.type === 'SubExpression') return this.#call(node as AST.SubExpression, around);
    if (node.type === 'PathExpression') {
      const path = pathOf(node as AST.PathExpression);
      const head = String((node as AST.PathExpression).head);
      const isExplicit = /^(?:[@.]|this\b)/.test(path) || around.params.includes(head);
      return isExplicit ? path : this.rewrite.field(path, head, around.hasContext);
    }
    const { value } = node as { value?: unknown };
    if (typeof value === 'string' && value.startsWith(MARK)) return value.slice(1);
    return value === undefined ? undefined : literal(value);
  }
}
