import { call, literal } from '../../translation/handlebars.js';
import { filtered } from './filters.js';
import { type Condition, SelmerError, type Term, type Value } from './values.js';

/** What is known about the spot in a template. */
export interface Scope {
  /** Whether the output is JSON, where a value is escaped even if it is marked safe. */
  isJson: boolean;
  isSocket: boolean;
  isSafe: boolean;
  /** The number of `for` blocks around it. */
  loops: number;
  /** The expression for each name that `for` or `with` has bound. */
  names: ReadonlyMap<string, string>;
  /** Our own names that are in use, anywhere in the template. */
  taken: Set<string>;
  note(message: string): void;
}

const BUILT_IN = new Map([
  ['now', '(now)'],
  ['uuid', '(uuid)'],
  ['random', '(int 0 999999)'],
]);

const REQUEST = new Map([
  ['path-params', 'pathParam'],
  ['query-params', 'queryParam'],
  ['json-params', 'bodyRaw'],
  ['header-params', 'header'],
]);

function descend(start: string, steps: string[]): string {
  const isPlain = !start.startsWith('(') && steps.every((step) => /^[a-z]\w*$/i.test(step));
  if (isPlain) return [start, ...steps].join('.');
  return steps.reduce((holder, step) => call('lookup', [holder, literal(step)]), start);
}

function loopFact(steps: string[]): string | undefined {
  const depth = steps.findIndex((step) => step !== 'parentloop');
  const own = (name: string): string => `@${'../'.repeat(Math.max(0, depth))}${name}`;
  const facts = new Map([
    ['first', own('first')],
    ['last', own('last')],
    ['length', own('total')],
    ['counter0', own('index')],
    ['counter', call('add', [own('index'), '1'])],
    ['revcounter', call('subtract', [own('total'), own('index')])],
    ['revcounter0', call('subtract', [own('total'), own('index'), '1'])],
  ]);
  return facts.get(steps[depth] ?? '');
}

function requestPart(helper: string, steps: string[], wantsList: boolean): string {
  if (steps.length === 0) return call(helper);
  if (helper === 'bodyRaw') {
    const path = steps.map((step) => step.replace(/[.\\]|^\$$/g, '\\$&')).join('.');
    return call('body', [literal(path)]);
  }
  const found = call(helper, [literal(steps.join('.'))]);
  return helper === 'queryParam' && !wantsList ? call('firstValue', [found]) : found;
}

function termOf(term: Term, scope: Scope, wantsList = false): string {
  if ('constant' in term) return literal(term.constant);
  const [root = '', ...steps] = term.steps;
  const bound = scope.names.get(root) ?? BUILT_IN.get(root);
  if (bound) return descend(bound, steps);
  const helper = REQUEST.get(root);
  if (helper) return requestPart(helper, steps, wantsList);
  if (root === 'message' && scope.isSocket)
    return steps.length > 0 ? requestPart('bodyRaw', steps, false) : '(body)';
  if ((root === 'true' || root === 'false') && steps.length === 0) return root;
  const fact = root === 'forloop' && scope.loops > 0 ? loopFact(steps) : undefined;
  if (fact) return fact;
  scope.note(`"${term.steps.join('.')}" is no variable of moclojer, and so is always empty.`);
  return 'undefined';
}

/** Some filters name their value twice, so a chain of them doubles at each step. */
const MAX_LENGTH = 5000;

const ON_LISTS = /^(?:join|sort.*|take|drop.*|rand-nth)$/;

/** A repeated query parameter is its first value, except where a list is wanted. */
export function expressionOf({ term, filters }: Value, scope: Scope, wantsList = false): string {
  const [first] = filters;
  let value = termOf(term, scope, first ? ON_LISTS.test(first.name) : wantsList);
  for (const { name, args } of filters) {
    // In JSON every value is escaped already.
    if (name === 'addslashes' && scope.isJson) continue;
    const given = args.map((one) => termOf(one, scope));
    const texts = args.map((one) => ('constant' in one ? String(one.constant) : undefined));
    value = filtered(name, value, given, texts);
    if (value.length > MAX_LENGTH) throw new SelmerError('a value has too many filters.');
  }
  return value;
}

const COMPARATORS = { '=': 'equals', '<': 'lt', '<=': 'lte', '>': 'gt', '>=': 'gte' };

export function testOf(condition: Condition, scope: Scope): string {
  if (condition.kind === 'not') return call('not', [testOf(condition.condition, scope)]);
  if (condition.kind === 'compare') {
    const { comparator, left, right } = condition;
    const sides = [expressionOf(left, scope), expressionOf(right, scope)];
    if (comparator === '!=') return call('not', [call('equals', sides)]);
    return call(COMPARATORS[comparator], sides);
  }
  const tests = condition.values.map((one) => {
    const value = expressionOf(one, scope);
    return /^@[./]*(?:first|last)$/.test(value) ? value : call('isSet', [value]);
  });
  if (tests.length < 2) return tests[0] ?? String(condition.kind === 'all');
  return call(condition.kind === 'any' ? 'or' : 'and', tests);
}
