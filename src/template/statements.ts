import type * as AST from '@handlebars/ast';
import { compileUse, computed, type Scope, siteOf } from './expressions.js';
import { helpers } from './helpers/all.js';
import { section } from './helpers/blocks.js';
import type { Helper, Write } from './helpers/helper.js';
import { guessFrom, SLOT } from './languages/choose.js';
import { type Language, plainValue, printed } from './languages/language.js';
import { Literal, Output } from './output.js';
import { MARK } from './parse.js';
import type { Frame } from './rendering.js';
import { argumentsAt, blame, compileSite, misuse, optionsAt, type Site } from './site.js';

const nothing: Write = () => {};

const textOf = (node: AST.Node): string =>
  (node as AST.ContentStatement).value.replaceAll(MARK, '');
const helperOf = ({ path }: AST.BlockStatement): Helper | undefined => helpers.get(path.original);

/** The author's own text, of every branch, with a `SLOT` for each value. */
export function outlineOf(program: AST.Program | undefined): string {
  const parts = (program?.body ?? []).map((node) => {
    if (node.type === 'ContentStatement') return textOf(node);
    if (node.type === 'MustacheStatement') {
      const { path, params } = node as AST.MustacheStatement;
      const first = (params[0] as AST.StringLiteral | undefined)?.value;
      return helpers.get((path as AST.PathExpression).original)?.isSilent?.(first) ? '' : SLOT;
    }
    if (node.type !== 'BlockStatement') return '';
    const block = node as AST.BlockStatement;
    const helper = helperOf(block);
    if (helper?.wraps) return helper.isSilent?.(undefined) ? '' : SLOT;
    return outlineOf(block.program) + outlineOf(block.inverse);
  });
  return parts.join('');
}

export function textFrom(write: Write, frame: Frame, language: Language): string {
  const output = new Output(language);
  write(frame, output);
  frame.rendering.allow(output.length);
  return output.finish();
}

/** `{{#base64}}…{{/base64}}`: what is inside has a language of its own. */
function compileWrapper(node: AST.BlockStatement, site: Site, scope: Scope): Write {
  const body = compileProgram(node.program, scope);
  const { language } = guessFrom(outlineOf(node.program));
  const args = [...site.args, computed((frame) => textFrom(body, frame, language))];
  const { evaluate } = compileSite({ ...site, args }, scope.compilation);
  return (frame, output) => output.value(evaluate(frame));
}

function compileBlock(node: AST.BlockStatement, scope: Scope): Write {
  const helper = helperOf(node);
  const isBlock = helper !== undefined && 'block' in helper;
  const isWrapper = helper?.wraps && node.params.length === (helper.wrapsAfter ?? 0);
  const site = isBlock || isWrapper ? siteOf(node, scope) : undefined;
  if (site && isWrapper) return compileWrapper(node, site, scope);

  const params = node.program?.blockParams ?? [];
  const hasContext = scope.hasContext || !isBlock || helper.entersContext === true;
  const inner = { ...scope, hasContext, params: [...scope.params, ...params] };
  const [body, otherwise] = [
    compileProgram(node.program, inner),
    compileProgram(node.inverse, scope),
  ];
  if (!site || !isBlock) {
    const { evaluate } = compileUse(node, scope);
    return (frame, output) =>
      section([plainValue(evaluate(frame))], {
        frame,
        output,
        options: {},
        body,
        otherwise,
        params,
      });
  }
  const fault = misuse(site);
  if (fault) scope.compilation.report(node, fault);
  return (frame, output) => {
    try {
      const options = optionsAt(site, frame);
      helper.block(argumentsAt(site, frame), { frame, output, options, body, otherwise, params });
    } catch (error) {
      throw blame(`#${site.name}`, error);
    }
  };
}

function compileStatement(node: AST.Statement, scope: Scope): Write {
  if (node.type === 'CommentStatement') return nothing;
  if (node.type === 'BlockStatement') return compileBlock(node as AST.BlockStatement, scope);
  if (node.type === 'ContentStatement') {
    const literal = new Literal(textOf(node));
    return (_, output) => output.literal(literal);
  }
  if (node.type !== 'MustacheStatement') {
    const remedy = 'Share text through a YAML anchor or a templated file.';
    scope.compilation.report(node, `there are no partials or decorators. ${remedy}`);
    return nothing;
  }
  const mustache = node as AST.MustacheStatement;
  const { evaluate } = compileUse(mustache, scope);
  return mustache.escaped
    ? (frame, output) => output.value(evaluate(frame))
    : (frame, output) => output.unescaped(printed(evaluate(frame)));
}

export function compileProgram(program: AST.Program | undefined, scope: Scope): Write {
  const writes = (program?.body ?? []).map((node) => compileStatement(node, scope));
  return (frame, output) => {
    for (const write of writes) write(frame, output);
  };
}
