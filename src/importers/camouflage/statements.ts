import type * as AST from '@handlebars/ast';
import { isStructure } from '../../config/json.js';
import { Place } from '../../config/place.js';
import { Problems } from '../../config/problems.js';
import { MARK, parseTemplate } from '../../template/parse.js';
import { call, literal } from '../translation/handlebars.js';
import { Untranslatable } from '../translation/part.js';
import { fault, file, proxy } from './answers.js';
import { is, negated } from './comparisons.js';
import { csvResult } from './csv.js';
import { nameOf, placeOf, type Scope, unknownHelper, useOf, valueFor } from './expressions.js';
import { type Node, plainText, SLOT_MARKS, textNode, trimmed } from './nodes.js';
import { requestValue } from './request.js';
import type { Sources, TextFile } from './sources.js';
import { applied, argument, knownText, option, setting, type Use, type Value } from './values.js';

const MAX_BLOCKS = 200;
const MAX_IMPORTS = 200;
const MAX_STAND_IN = 300;
const SEPARATOR =
  /^[ \t]*={4,}[ \t]*$(?=\s*HTTP\/)|^[ \t]*====[ \t]*$|====(?=[ \t\n]{0,20}HTTP\/)/m;
const BLOCKS = /^(?:if|unless|is|state|each|with|repeat|proxy|code|inject|csv|raw)$/;
const LOOPS = /^(?:each|with|repeat)$/;

function contentOf(node: AST.ContentStatement, scope: Scope): Node[] {
  const separator: Node = { kind: 'separator', place: placeOf(node, scope) };
  const texts = node.value.replaceAll(MARK, '').split(SEPARATOR);
  return texts.flatMap((text, at) => [...(at > 0 ? [separator] : []), textNode(text)]);
}

const kept = (name: string): Value => ({ code: call('getVar', [literal(name)]), isUnsteady: true });

/** A short value that is the same at each look stands in for its variable, so a `when` can test it. */
function assign(use: Use, { variables, loops }: Scope): Node {
  const [name, value] = [setting(use, 'name'), option(use, 'value')];
  const isSteady = !value.isUnsteady && (loops === 0 || value.known);
  const { range, isText, isMatches } = value;
  const standsIn = isSteady && value.code.length <= MAX_STAND_IN;
  variables.set(name, standsIn ? value : { ...kept(name), range, isText, isMatches });
  return { kind: 'assignment', name: literal(name), value };
}

/** The two branches of a block. What they assign is known after them only once they have run. */
function branchesOf(node: AST.BlockStatement, name: string, scope: Scope): Node[][] {
  const outer = { ...scope, blocks: scope.blocks + 1 };
  const inner = {
    ...outer,
    contexts: scope.contexts + Number(name === 'each' || name === 'with'),
    loops: scope.loops + Number(LOOPS.test(name)),
    params: [...scope.params, ...(node.program?.blockParams ?? [])],
  };
  const before = new Map(scope.variables);
  const branch = (program: AST.Program | undefined, own: Scope): Node[] => {
    const variables = new Map(before);
    const nodes = nodesOf(program, { ...own, variables });
    for (const [key, value] of variables)
      if (value !== before.get(key)) scope.variables.set(key, kept(key));
    return nodes;
  };
  return [branch(node.program, inner), branch(node.inverse, outer)];
}

function imported(use: Use, scope: Scope): Node[] {
  const { sources, imports } = scope;
  const path = sources.locate(setting(use, 'path'), use.place);
  if (imports.chain.includes(path))
    throw new Untranslatable(use.place, 'this import leads back to a file that led here.');
  if (++imports.count > MAX_IMPORTS)
    throw new Untranslatable(use.place, `one mock can have ${MAX_IMPORTS} imports at most.`);
  imports.chain.push(path);
  const nodes = nodesOfFile({ ...scope, file: sources.read(path, use.place) });
  imports.chain.pop();
  return trimmed(nodes);
}

function mustacheOf(node: AST.MustacheStatement, scope: Scope): Node[] {
  const name = node.hash || node.params.length > 0 ? nameOf(node) : '';
  if (name === 'log') return [];
  if (name === 'assign') return [assign(useOf(node, scope), scope)];
  if (name === 'import') return imported(useOf(node, scope), scope);
  if (name === 'file' || name === 'fault') {
    const use = useOf(node, scope);
    return [{ kind: 'answer', keys: (name === 'file' ? file : fault)(use), place: use.place }];
  }
  const value = valueFor(node, scope);
  if (value.known && !isStructure(value.known.value)) return [textNode(knownText(value) ?? '')];
  return [{ kind: 'value', value, isRaw: !node.escaped }];
}

/** `state` gives what a test has put into a cookie, and else its block. */
function stateOf(use: Use, otherwise: Node[]): Node {
  const test = requestValue(['cookies', `mocked-state-${setting(use, 'key')}`], use.place);
  const value = applied('or', applied('jsonParse', test), test);
  const body: Node[] = [{ kind: 'value', value, isRaw: false }];
  return { kind: 'choice', test, body, otherwise, place: use.place };
}

function blockOf(node: AST.BlockStatement, scope: Scope): Node[] {
  const [name, place] = [nameOf(node), placeOf(node, scope)];
  if (!BLOCKS.test(name)) throw unknownHelper(name, place);
  if (scope.blocks > MAX_BLOCKS) throw new Untranslatable(place, 'blocks are nested too deeply.');
  const use = useOf(node, scope);
  const params = node.program?.blockParams ?? [];
  const [body = [], otherwise = []] = branchesOf(node, name, scope);
  if (name === 'inject' && scope.loops > 0 && plainText(body) === undefined)
    throw new Untranslatable(
      place,
      'inside a loop, the JavaScript of "inject" can hold no helper.',
    );

  if (name === 'raw') return body;
  if (name === 'state') return [stateOf(use, body)];
  if (name === 'proxy') return [{ kind: 'answer', keys: proxy(use, plainText(body)), place }];
  if (name === 'code' || name === 'inject') return [{ kind: name, source: body, place }];
  if (name === 'csv') return [{ kind: 'code', source: body, result: csvResult(use), place }];

  const { start, end } = node.loc;
  const indent = end.line > start.line ? ' '.repeat(Math.min(start.column, 40)) : undefined;
  const block = { body, otherwise, place, indent };
  if (name === 'is') return [{ kind: 'choice', test: is(use), ...block }];
  if (name === 'if') return [{ kind: 'choice', test: argument(use), ...block }];
  if (name === 'unless') return [{ kind: 'choice', test: negated(argument(use)), ...block }];
  const commas = name === 'repeat' ? ' comma=false' : '';
  const names = params.length > 0 ? ` as |${params.join(' ')}|` : '';
  return [{ kind: 'loop', name, args: argument(use).code + commas + names, ...block }];
}

function nodesOf(program: AST.Program | undefined, scope: Scope): Node[] {
  return (program?.body ?? []).flatMap((node) => {
    if (node.type === 'CommentStatement') return [];
    if (node.type === 'ContentStatement') return contentOf(node as AST.ContentStatement, scope);
    if (node.type === 'MustacheStatement') return mustacheOf(node as AST.MustacheStatement, scope);
    if (node.type === 'BlockStatement') return blockOf(node as AST.BlockStatement, scope);
    throw new Untranslatable(placeOf(node, scope), 'there are no partials. Use "import".');
  });
}

function nodesOfFile(scope: Scope): Node[] {
  const { text, place } = scope.file;
  const problems = new Problems();
  const parsed = parseTemplate(text.replace(SLOT_MARKS, ''), new Place(place.source, problems));
  if (parsed) return nodesOf(parsed.program, scope);
  const { position: { line, column } = { line: 1, column: 1 }, message = '' } =
    problems.errors[0] ?? {};
  throw new Untranslatable(place.at(line, column), message);
}

/** Parses a .mock file, with all that it imports. */
export const parseMock = (file: TextFile, sources: Sources, isSocket: boolean): Node[] =>
  nodesOfFile({
    sources,
    file,
    isSocket,
    variables: new Map(),
    imports: { chain: [file.path], count: 0 },
    params: [],
    contexts: 0,
    loops: 0,
    blocks: 0,
  });
