import type * as AST from '@handlebars/ast';
import type { Place } from '../../config/place.js';
import { MARK } from '../../template/parse.js';
import { Untranslatable } from '../translation/part.js';
import { HELPERS } from './helpers.js';
import { fieldOf, isRequestPart, requestValue } from './request.js';
import type { Sources, TextFile } from './sources.js';
import { constant, type Use, type Value } from './values.js';

/** What is known at one spot of a template. */
export interface Scope {
  sources: Sources;
  file: TextFile;
  /** Whether `request` is a WebSocket's message. */
  isSocket: boolean;
  /** What `assign` has named so far. */
  variables: Map<string, Value>;
  /** The files that are being imported, outermost first, and the count of all so far. */
  imports: { chain: string[]; count: number };
  /** The names in `as |item|`. */
  params: string[];
  /** How many blocks around have a `this` of their own. */
  contexts: number;
  /** How many of `each`, `with` and `repeat` are around. */
  loops: number;
  /** How many blocks are around. */
  blocks: number;
}

type Call = AST.MustacheStatement | AST.BlockStatement | AST.SubExpression;

const MAX_NESTING = 50;

export const placeOf = ({ loc }: AST.Node, { file }: Scope): Place =>
  file.place.at(loc.start.line, loc.start.column + 1);

export const nameOf = ({ path }: Call): string => String((path as AST.PathExpression).original);

export function unknownHelper(name: string, place: Place): Untranslatable {
  const fault =
    name === 'pg'
      ? '"pg" needs a database, and mocks have no network. Use "csv", or a resource.'
      : `"${name}" is no helper of Camouflage's, and custom helpers are not run.`;
  return new Untranslatable(place, fault);
}

const written = (steps: string[]): string =>
  steps.map((step) => (/^[a-z_]\w*$/i.test(step) ? `.${step}` : `.[${step}]`)).join('');

function atRoot([head = '', ...steps]: string[], place: Place, scope: Scope): Value {
  const isMessage = scope.isSocket && steps[0] !== 'body';
  if (head === 'request') return requestValue(isMessage ? ['body', ...steps] : steps, place);
  const variable = scope.variables.get(head);
  if (variable) return fieldOf(variable, steps);
  const fault = `"${head || 'this'}" is not assigned before this, so it is empty.`;
  scope.sources.losses.note(place, `${fault} Custom helpers are not run.`);
  return constant('');
}

function pathValue(node: AST.PathExpression, scope: Scope): Value {
  const place = placeOf(node, scope);
  if (node.parts.some((part) => typeof part !== 'string'))
    throw new Untranslatable(place, 'a path cannot start with a helper.');
  const steps = node.parts as string[];
  const [head = '', ...rest] = steps;
  const up = '../'.repeat(node.depth);
  if (node.data) return head === 'root' ? atRoot(rest, place, scope) : { code: `@${up}${head}` };

  const isPlain = !/^(?:\.|this\b)/.test(node.original);
  if (isPlain && scope.params.includes(head)) return { code: head + written(rest) };
  const isRoots =
    scope.variables.has(head) || (head === 'request' && (scope.isSocket || isRequestPart(rest[0])));
  if (node.depth >= scope.contexts || (isPlain && isRoots)) return atRoot(steps, place, scope);
  // With `this`, a missing field is not taken for our helper of that name.
  return { code: up ? up + (written(steps).slice(1) || 'this') : `this${written(steps)}` };
}

function expressionOf(node: AST.Node, scope: Scope, nesting: number): Value {
  if (node.type === 'PathExpression') return pathValue(node as AST.PathExpression, scope);
  if (node.type === 'SubExpression') return valueFor(node as AST.SubExpression, scope, nesting + 1);
  if (!/^(?:String|Number|Boolean|Null|Undefined)Literal$/.test(node.type))
    throw new Untranslatable(placeOf(node, scope), 'this is no Handlebars expression.');
  const { value } = node as { value?: unknown };
  const isLong = typeof value === 'string' && value[0] === MARK && /^.-?\d+$/.test(value);
  return constant(isLong ? BigInt(value.slice(1)) : value);
}

export function useOf(node: Call, scope: Scope, nesting = 0): Use {
  const [name, place] = [nameOf(node), placeOf(node, scope)];
  if (nesting > MAX_NESTING) throw new Untranslatable(place, 'its helpers are nested too deeply.');
  const args = node.params.map((one, at) => {
    // Its manual writes `is a in b`, with no quotes around the operator.
    const isOperator = name === 'is' && at === 1 && node.params.length === 3;
    return isOperator && one.type === 'PathExpression'
      ? constant((one as AST.PathExpression).original)
      : expressionOf(one, scope, nesting);
  });
  const pairs = (node.hash?.pairs ?? []).map(
    ({ key, value }) => [key, expressionOf(value, scope, nesting)] as const,
  );
  return { name, args, options: new Map(pairs), place, sources: scope.sources };
}

/** The value of `{{…}}` or of `(…)`. */
export function valueFor(node: Call, scope: Scope, nesting = 0): Value {
  const name = nameOf(node);
  const isBare = node.params.length === 0 && !node.hash;
  const isField =
    isBare && (scope.params.includes(name) || !/^(?:now|random(?:Value)?)$/.test(name));
  if (isField) return expressionOf(node.path, scope, nesting);
  const helper = HELPERS.get(name);
  if (!helper) throw unknownHelper(name, placeOf(node, scope));
  return helper(useOf(node, scope, nesting));
}
