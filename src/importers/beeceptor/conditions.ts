import { escapeRegExp } from '../../config/escape-regexp.js';
import type { JsonMap } from '../../config/json.js';
import { regex } from '../../config/schema/values.js';
import { verbatim } from '../translation/handlebars.js';
import { anyOf, quoted } from '../translation/when.js';
import type { Condition } from './rules.js';

/** A rule that cannot be translated. `pointer` leads to the part at fault. */
export class RuleError extends Error {
  constructor(
    readonly pointer: string,
    message: string,
  ) {
    super(message);
  }
}

const SIGNS: Record<string, string> = {
  equals: '==',
  not_equals: '!=',
  contains: 'contains',
  not_contains: 'not contains',
  regex: 'matches',
  starts_with: 'startsWith',
  greater_than: '>',
  less_than: '<',
  greater_than_equal: '>=',
  less_than_equal: '<=',
};

export const normalised = (condition: Condition): Condition =>
  /^(?:equals|starts_with|contains|regex|template)$/.test(condition.type)
    ? { ...condition, type: 'path', operator: condition.type }
    : condition;

function subjectsOf({ type, key = '', stateType, value = '', operator }: Condition): string[] {
  if (type === 'header') return [`header[${quoted(key)}]`];
  if (type === 'body') return ['rawBody'];
  if (type === 'graphql') return ['graphql.operation', 'graphql.query'];
  if (type === 'state')
    return [stateType === 'string' ? `state[${quoted(key)}]` : `${stateType}(${quoted(key)})`];
  if (type === 'path')
    return operator === 'equals' && !value.includes('?') ? ['path'] : ['path', 'url'];
  const steps = key
    .split(/[.[\]]+/)
    .filter(Boolean)
    .map((step) => `[${quoted(step)}]`);
  // In XML, the text of an element is one step further down.
  return [`(body${steps.join('')}["_text"] ?? body${steps.join('')})`];
}

function expressionOf(condition: Condition): string {
  const { operator = 'equals', value = '' } = condition;
  const test = /^is_/.test(operator)
    ? `${operator === 'is_null' ? '==' : '!='} null`
    : `${SIGNS[operator]} ${quoted(value)}`;
  return anyOf(subjectsOf(condition).map((subject) => `${subject} ${test}`));
}

/** The keys that let the path index find the rule, if this condition can be said in them. */
function pathKeys({ operator, value = '' }: Condition): JsonMap | undefined {
  if (operator === 'template') return { path: value };
  if (operator === 'regex')
    return /\\\?|\[\?\]|=/.test(value.replace(/\(\?<?=/g, ''))
      ? undefined
      : { 'path-regex': value };
  if (/[?=&%]/.test(value)) return undefined;
  if (operator === 'equals' && /^\/[^{}*:]*$/.test(value)) return { path: value };
  return operator === 'starts_with' ? { 'path-regex': `^${escapeRegExp(value)}` } : undefined;
}

/** The matching keys of a mock that holds when all the conditions do. */
export function matchingOf(written: Condition[]): JsonMap {
  const keys: JsonMap = {};
  const expressions: string[] = [];
  // A template and a regular expression go first, since only as the path can they give parameters.
  const naming = ({ operator = '' }: Condition): number => ['regex', 'template'].indexOf(operator);
  const conditions = written.map(normalised).map((condition, at) => ({ condition, at }));
  for (const { condition, at } of conditions.sort(
    (a, b) => naming(b.condition) - naming(a.condition),
  )) {
    const { type, operator, value = '' } = condition;
    if (operator === 'regex' && !regex.safeParse(value).success)
      throw new RuleError(`/conditions/${at}/value`, 'should be a valid regular expression');
    const own =
      type === 'path' && !keys.path && !keys['path-regex'] ? pathKeys(condition) : undefined;
    if (own) Object.assign(keys, own);
    else if (type === 'soap_action') keys['soap-action'] = verbatim(value);
    else if (operator === 'template')
      throw new RuleError(`/conditions/${at}`, 'should be the only template of its rule');
    else expressions.push(expressionOf(condition));
  }
  return {
    ...(keys['path-regex'] ? {} : { path: '/*' }),
    ...keys,
    ...(expressions.length > 0 && { when: expressions.join(' && ') }),
  };
}
