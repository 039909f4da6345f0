import { freeName } from '../../../config/free-name.js';
import { bare, call, literal, type Piece, printing } from '../../translation/handlebars.js';
import { expressionOf, type Scope, testOf } from './expressions.js';
import { datePattern } from './filters.js';
import type { Branch, Node } from './parse.js';
import type { Tag } from './tokens.js';
import { argumentOf, parseCondition, parseValue, SelmerError, splitAt } from './values.js';

type Branches = [Branch, ...Branch[]];

const code = (inside: string): Piece => ({ code: `{{${inside}}}` });

const malformed = ({ written }: Tag, example: string): SelmerError =>
  new SelmerError(`${written} cannot be read. Write it as {% ${example} %}.`);

function print(expression: string, scope: Scope, isSafe = false): Piece {
  // In a loop a lone `uuid` would be the entry's own field of that name.
  const mayBeField = scope.loops > 0 && /^\(\w+\)$/.test(expression);
  const isRaw = (isSafe || scope.isSafe) && !scope.isJson;
  return printing(mayBeField ? `(${expression})` : expression, isRaw);
}

const KEYWORDS = /^(?:this|else|as|true|false|null|undefined|index|key|total|first|last)$/;

function ownName(name: string, { taken }: Scope): string {
  const plain = /^[a-z][\w-]*$/i.test(name) ? name : 'item';
  const own = freeName(plain, (one) => taken.has(one) || KEYWORDS.test(one));
  taken.add(own);
  return own;
}

function testAt(tag: Tag, scope: Scope): string {
  const { name, words } = tag;
  if (name === 'unless') return call('not', [testOf(parseCondition(words), scope)]);
  if (name === 'if' || name === 'elif') return testOf(parseCondition(words), scope);
  const [first, ...others] = words.map((word) => expressionOf(parseValue(word), scope));
  if (others.length === 0) throw malformed(tag, `${name} a b`);
  const tests = others.map((other) => call('equals', [first, other]));
  const test = tests.length > 1 ? call('and', tests) : (tests[0] as string);
  return name === 'ifequal' ? test : call('not', [test]);
}

const choice = (branches: Branches, scope: Scope): Piece[] => [
  ...branches.flatMap(({ tag, nodes }, at) => [
    code(tag.name === 'else' ? 'else' : `${at > 0 ? 'else ' : '#'}if ${testAt(tag, scope)}`),
    ...piecesOf(nodes, scope),
  ]),
  code('/if'),
];

function loop([{ tag, nodes }, empty]: Branches, scope: Scope): Piece[] {
  const at = tag.words.indexOf('in');
  const bound = tag.words.slice(0, at).flatMap((word) => word.split(',').filter(Boolean));
  if (at < 0 || !bound[0]) throw malformed(tag, 'for item in json-params.items');
  const items = expressionOf(parseValue(tag.words.slice(at + 1).join(' ')), scope, true);
  const isPair = bound.length > 1;
  const own = ownName(isPair ? 'entry' : bound[0], scope);
  const names = new Map(scope.names);
  for (const [place, name] of bound.entries())
    names.set(name, isPair ? call('lookup', [own, String(place)]) : own);
  return [
    code(`#each ${isPair ? call('entries', [items]) : items} as |${own}|`),
    ...piecesOf(nodes, { ...scope, names, loops: scope.loops + 1 }),
    ...(empty ? [code('else'), ...piecesOf(empty.nodes, scope)] : []),
    code('/each'),
  ];
}

/** Each value is worked out once, so that a random one stays the same. */
function binding({ tag, nodes }: Branch, scope: Scope): Piece[] {
  const names = new Map(scope.names);
  const words = splitAt(/[\s=]/, tag.words.join(' ')).filter(Boolean);
  if (words.length % 2 > 0) throw malformed(tag, 'with name=json-params.name');
  const settings: Piece[] = [];
  for (let at = 0; at < words.length; at += 2) {
    const [name = '', written = ''] = words.slice(at);
    const value = expressionOf(parseValue(written), { ...scope, names });
    const own = ownName(name, scope);
    settings.push(code(bare(call('setVar', [literal(own), value]))));
    names.set(name, `@${own}`);
  }
  return [...settings, ...piecesOf(nodes, { ...scope, names })];
}

function block(branches: Branches, scope: Scope): Piece[] {
  const [first] = branches;
  switch (first.tag.name) {
    case 'for':
      return loop(branches, scope);
    case 'with':
      return binding(first, scope);
    case 'safe':
      return piecesOf(first.nodes, { ...scope, isSafe: true });
    case 'block':
      return piecesOf(first.nodes, scope);
    default:
      return choice(branches, scope);
  }
}

/** The value of a tag that has no block. */
function resultOf(tag: Tag, scope: Scope): string {
  const { name, words } = tag;
  if (name === 'now') {
    const pattern = argumentOf(words.join(' '));
    const written = 'constant' in pattern ? String(pattern.constant) : '';
    return call('now', written ? [datePattern(written)] : []);
  }
  if (name !== 'firstof' && name !== 'sum' && name !== 'cycle')
    throw new SelmerError(`the tag ${tag.written} is not translated. See docs/moclojer.md.`);
  const values = words.map((word) => expressionOf(parseValue(word), scope));
  const [first] = values;
  if (!first) throw malformed(tag, `${name} a b`);
  if (name !== 'cycle') return call(name === 'sum' ? 'add' : 'or', values);
  if (scope.loops === 0) return first;
  return call('at', [call('array', values), call('modulo', ['@index', String(values.length)])]);
}

/** A parsed Selmer template as the pieces of one of ours. */
export function piecesOf(nodes: Node[], scope: Scope): Piece[] {
  return nodes.flatMap((node): Piece[] => {
    if (node.kind === 'text') return [{ text: node.text }];
    if (node.kind === 'block') return block(node.branches, scope);
    if (node.kind === 'tag') return [print(resultOf(node, scope), scope)];
    const isSafe = node.value.filters.some(({ name }) => name === 'safe');
    return [print(expressionOf(node.value, scope), scope, isSafe)];
  });
}
