import { allOf, anyOf, entryOf, quoted } from '../../translation/when.js';
import { type Condition, SelmerError, type Term, type Value } from './values.js';

const ROOTS = new Map([
  ['path-params', 'params'],
  ['query-params', 'query'],
  ['json-params', 'body'],
  ['header-params', 'header'],
]);

const FUNCTIONS = new Map([
  ['upper', 'upper'],
  ['lower', 'lower'],
  ['count', 'len'],
  ['length', 'len'],
]);

const OPERATORS = new Map([
  ['default', '??'],
  ['add', '+'],
  ['multiply', '*'],
  ['divide', '/'],
]);

function termOf(term: Term): string {
  if ('constant' in term)
    return typeof term.constant === 'string' ? quoted(term.constant) : String(term.constant);
  const [name = '', ...steps] = term.steps;
  const root = ROOTS.get(name);
  if (root) return entryOf(root, ...steps);
  if (name === 'true' || name === 'false') return name;
  throw new SelmerError(`"${name}" is no part of a request. Use ${[...ROOTS.keys()].join(', ')}.`);
}

/** A value as it is written in a `when`. */
export const operandOf = ({ term, filters }: Value): string =>
  filters.reduce((value, { name, args: [argument] }) => {
    if (name === 'safe' || name === 'str' || name === 'name') return value;
    if (name === 'empty?') return `((len(${value}) ?? 0) == 0)`;
    if (name === 'not-empty') return `(len(${value}) > 0)`;
    if (FUNCTIONS.has(name)) return `${FUNCTIONS.get(name)}(${value})`;
    if (argument && OPERATORS.has(name))
      return `(${value} ${OPERATORS.get(name)} ${termOf(argument)})`;
    throw new SelmerError(`the filter "${name}" is not translated in a condition.`);
  }, termOf(term));

export function whenOf(condition: Condition): string {
  if (condition.kind === 'not') return `!(${whenOf(condition.condition)})`;
  if (condition.kind === 'compare') {
    const { comparator, left, right } = condition;
    return `${operandOf(left)} ${comparator === '=' ? '==' : comparator} ${operandOf(right)}`;
  }
  // To Selmer the text "false" does not hold, and 0 does.
  const claims = condition.values.map((one) => `(${operandOf(one)} ?? "") not in ["", false]`);
  return condition.kind === 'any' ? anyOf(claims) : allOf(claims);
}
