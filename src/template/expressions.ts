import type * as AST from '@handlebars/ast';
import { isStructure } from '../config/json.js';
import { didYouMean } from '../config/suggest.js';
import { entryOf } from '../http/field-path.js';
import { helpers } from './helpers/all.js';
import { paramKey } from './helpers/blocks.js';
import { COMPUTED, type Helper } from './helpers/helper.js';
import { plainValue } from './languages/language.js';
import { MARK } from './parse.js';
import { type Frame, named } from './rendering.js';
import { type Compilation, compileSite, type Expression, misuse, type Site } from './site.js';

/** What is known at load about the blocks around an expression. */
export interface Scope {
  compilation: Compilation;
  /** Whether there is a `this`, whose fields can be named. */
  hasContext: boolean;
  params: string[];
}

export type Use = AST.MustacheStatement | AST.BlockStatement | AST.SubExpression;

const constant = (value: unknown): Expression => ({ evaluate: () => value, known: value });
export const computed = (evaluate: Expression['evaluate']): Expression => ({
  evaluate,
  known: COMPUTED,
});

function mistake(node: AST.Node, message: string, { compilation }: Scope): Expression {
  compilation.report(node, message);
  return computed(() => undefined);
}

function unknownHelper(node: AST.Node, name: string, scope: Scope): Expression {
  const literal = 'For literal braces write \\{{, or set "templated: false".';
  const remedy = didYouMean(name, helpers.keys(), `See docs/helpers.md. ${literal}`);
  return mistake(node, `unknown helper "${name}". ${remedy}`, scope);
}

function descend(value: unknown, steps: string[]): unknown {
  let reached = value;
  for (const step of steps) {
    const holder = plainValue(reached);
    reached =
      step === 'length' && typeof holder === 'string' ? holder.length : entryOf(holder, step);
  }
  return reached;
}

function contextAt(frame: Frame, depth: number): unknown {
  let reached: Frame | undefined = frame;
  for (let up = 0; up < depth; up++) reached = reached?.outer;
  return reached?.context;
}

function valueAt(site: Site, scope: Scope): Expression {
  const { node, name, helper } = site;
  const fault =
    'block' in helper ? `"${name}" is a block. Write {{#${name} …}}…{{/${name}}}.` : misuse(site);
  return fault ? mistake(node, fault, scope) : compileSite(site, scope.compilation);
}

/** `uuid`, or `body.user.name`. */
function helperAsValue(node: AST.Node, [name = '', ...steps]: string[], scope: Scope): Expression {
  const helper = helpers.get(name) as Helper;
  if (helper.dotted && steps.length > 0) {
    const path = steps.map((step) => step.replace(/[.[\]\\]/g, '\\$&')).join('.');
    return valueAt({ node, name, helper, args: [constant(path)], options: [] }, scope);
  }
  const { evaluate } = valueAt({ node, name, helper, args: [], options: [] }, scope);
  return computed(steps.length > 0 ? (frame) => descend(evaluate(frame), steps) : evaluate);
}

function compilePath(node: AST.PathExpression, scope: Scope): Expression {
  const { head, tail, depth } = node;
  if (typeof head === 'object') {
    const { evaluate } = compileUse(head, scope);
    return computed((frame) => descend(evaluate(frame), tail));
  }
  const steps = node.parts as string[];
  if (node.data) {
    return computed((frame) => {
      const found = named(frame, head, depth) ?? frame.rendering.call.variables?.get(head);
      return descend(found, tail);
    });
  }
  if (/^(?:\.|this\b)/.test(node.original)) {
    return computed((frame) => descend(contextAt(frame, depth), steps));
  }
  if (scope.params.includes(head)) {
    return computed((frame) => descend(named(frame, paramKey(head)), tail));
  }
  const helper = helpers.get(head);
  if (!scope.hasContext) {
    return helper ? helperAsValue(node, steps, scope) : unknownHelper(node, head, scope);
  }
  // An entry's own "email" or "date" wins over the helper of that name.
  const isUsable =
    helper && !('block' in helper) && !misuse({ node, name: head, helper, args: [], options: [] });
  const fallback = isUsable ? helperAsValue(node, steps, scope) : undefined;
  return computed((frame) =>
    fallback && !(isStructure(frame.context) && Object.hasOwn(frame.context, head))
      ? fallback.evaluate(frame)
      : descend(frame.context, steps),
  );
}

function compileExpression(node: AST.Node, scope: Scope): Expression {
  if (node.type === 'PathExpression') return compilePath(node as AST.PathExpression, scope);
  if (node.type === 'SubExpression') return compileUse(node as AST.SubExpression, scope);
  if (!/^(?:String|Number|Boolean|Null|Undefined)Literal$/.test(node.type)) {
    return mistake(node, 'write a list as (array 1 2), and a map as (object a=1).', scope);
  }
  const { value } = node as { value?: unknown };
  return constant(typeof value === 'string' && value[0] === MARK ? BigInt(value.slice(1)) : value);
}

/** The helper that a use names, with its arguments. Nothing if it names none. */
export function siteOf(node: Use, scope: Scope): Site | undefined {
  const { original: name } = node.path as AST.PathExpression;
  const helper = node.path.type === 'PathExpression' ? helpers.get(name) : undefined;
  if (!helper) return undefined;
  const args = node.params.map((one) => compileExpression(one, scope));
  const options = (node.hash?.pairs ?? []).map(({ key, value }): [string, Expression] => [
    key,
    compileExpression(value, scope),
  ]);
  return { node, name, helper, args, options };
}

/** The value of `{{…}}` or of `(…)`. */
export function compileUse(node: Use, scope: Scope): Expression {
  const isBare = node.params.length === 0 && !node.hash;
  if (isBare && node.type !== 'SubExpression') return compileExpression(node.path, scope);
  const site = siteOf(node, scope);
  if (site) return valueAt(site, scope);
  if (isBare) return compileExpression(node.path, scope);
  return unknownHelper(node, String((node.path as AST.PathExpression).original), scope);
}
