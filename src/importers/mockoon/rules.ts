import { isMap, stringifyJson } from '../../config/json.js';
import { regex } from '../../config/schema/values.js';
import { entryOf as entryIn, isJsonPath, stepsOf } from '../../http/field-path.js';
import { bare, call, literal } from '../translation/handlebars.js';
import { child, itemsOf, type Part, Untranslatable } from '../translation/part.js';
import { allOf, anyOf, entryOf, quoted } from '../translation/when.js';
import { constantIn } from './buckets.js';
import { isOn, type Scope, textAt } from './environment.js';
import { translateTemplate } from './templates.js';

export interface RuleScope extends Scope {
  /** The number of this request, from 1, as an expression. */
  requestNumber(): string;
  /** The route's path as it is written. */
  declaredPath: string;
  isMessage: boolean;
}

const isTemplate = (text: string): boolean => text.includes('{{');

export const rendered = (template: string): string => `template(${quoted(template)})`;

const evaluated = (expression: string): string => rendered(`{{${bare(expression)}}}`);

/** A key of the rule, which may be a template, as an expression. */
function operandOf(rule: Part, key: string, scope: RuleScope): string {
  const text = textAt(rule, key);
  const landing = { isMessage: scope.isMessage, isValue: true };
  const ours = translateTemplate(text, child(rule, key).place, scope, landing);
  return isTemplate(ours) ? rendered(ours) : quoted(ours);
}

/** A field below `root`. What a `when` cannot name itself, `helper` reads. */
function fieldOf(root: string, helper: string, rule: Part, scope: RuleScope): string {
  const path = textAt(rule, 'modifier');
  if (isTemplate(path)) {
    const ours = translateTemplate(path, child(rule, 'modifier').place, scope);
    const keep = `{{#capture 'path'}}${ours}{{/capture}}`;
    return `(${rendered(keep)} == "" ? ${evaluated(`(${helper} @path)`)} : null)`;
  }
  return isJsonPath(path)
    ? evaluated(call(helper, [literal(path)]))
    : entryOf(root, ...stepsOf(path));
}

/** `name.a.b` or `$.name.a.b`, as the name and the path below it. */
function splitName(modifier: string): [name: string, path: string] {
  const [, isJson, name = '', rest = ''] = /^(\$\.)?((?:\\.|[^.[\\])*)(.*)$/s.exec(modifier) ?? [];
  return [stepsOf(name)[0] ?? '', isJson && rest ? `$${rest}` : rest.replace(/^\./, '')];
}

function storedValue(rule: Part, scope: RuleScope, isBucket: boolean): string {
  const modifier = child(rule, 'modifier');
  const [name, path] = splitName(textAt(rule, 'modifier'));
  if (isTemplate(name))
    throw new Untranslatable(modifier.place, 'the name of a bucket or a variable is a template.');
  const key = isBucket ? scope.buckets.find(name)?.key : scope.buckets.variablePrefix + name;
  if (key === undefined) {
    scope.losses.note(modifier.place, `there is no data bucket "${name}", so it gives nothing.`);
    return 'null';
  }
  scope.used.add(key);
  const below = { ...rule, value: { modifier: path } };
  return fieldOf(entryOf('state', key), `data ${literal(key)}`, below, scope);
}

function named(root: string, rule: Part, scope: RuleScope): string {
  const name = textAt(rule, 'modifier');
  return isTemplate(name) ? `${root}[${operandOf(rule, 'modifier', scope)}]` : entryOf(root, name);
}

/** A rule may mean the path that was asked for, that with its query, or the route's own. */
function pathOf(rule: Part, operator: string, { declaredPath }: RuleScope): string {
  const value = textAt(rule, 'value');
  if (value === declaredPath) return quoted(declaredPath);
  return operator.startsWith('regex') || value.includes('?') ? '[path, url]' : 'path';
}

function subjectOf(rule: Part, operator: string, scope: RuleScope): string {
  const [target, modifier] = [textAt(rule, 'target'), textAt(rule, 'modifier')];
  switch (target) {
    case 'body':
      if (!modifier && /^(?:equals|regex)/.test(operator)) return 'rawBody';
      return fieldOf(scope.isMessage ? 'body' : 'typedBody', 'bodyRaw', rule, scope);
    case 'query':
      return fieldOf('query', 'queryParam', rule, scope);
    case 'params':
      return scope.params.has(modifier)
        ? entryOf('params', scope.params.get(modifier) ?? '')
        : fieldOf('params', 'jsonPath (urlParams)', rule, scope);
    case 'header':
    case 'cookie':
      return named(target, rule, scope);
    case 'path':
      return pathOf(rule, operator, scope);
    case 'method':
      return 'lower(method)';
    case 'request_number':
      return scope.requestNumber();
    case 'global_var':
    case 'data_bucket':
      return storedValue(rule, scope, target === 'data_bucket');
    case 'templating':
      return `(${operandOf(rule, 'modifier', scope)} ?? "")`;
    default:
      throw new Untranslatable(child(rule, 'target').place, `unknown rule target "${target}".`);
  }
}

function patternOf(rule: Part, flags: string, scope: RuleScope): string {
  const source = flags + textAt(rule, 'value');
  if (isTemplate(source)) return operandOf({ ...rule, value: { value: source } }, 'value', scope);
  if (source === '' || regex.safeParse(source).success) return quoted(source || '^');
  throw new Untranslatable(child(rule, 'value').place, 'this is no regular expression.');
}

function schemaOf(rule: Part, { buckets }: RuleScope): string {
  const [name, path] = splitName(textAt(rule, 'value'));
  const bucket = buckets.find(name);
  const schema = bucket && stepsOf(path.replace(/^\$/, '')).reduce(entryIn, constantIn(bucket));
  if (isMap(schema)) return quoted(stringifyJson(schema));
  throw new Untranslatable(child(rule, 'value').place, 'this names no JSON Schema in a bucket.');
}

function equalityOf(subject: string, rule: Part, scope: RuleScope): string {
  const value = textAt(rule, 'value');
  const claim = `${subject} == ${operandOf(rule, 'value', scope)}`;
  // To us a missing value equals empty text. To Mockoon it equals nothing.
  return value === '' || isTemplate(value) ? `(${subject} != null && ${claim})` : claim;
}

function claimOf(rule: Part, scope: RuleScope): string {
  const operator = textAt(rule, 'operator') || (isOn(rule, 'isRegex') ? 'regex' : 'equals');
  const subject = subjectOf(rule, operator, scope);
  switch (operator) {
    case 'equals':
      return equalityOf(subject, rule, scope);
    case 'regex':
    case 'regex_i':
      return `${subject} matches ${patternOf(rule, operator === 'regex' ? '' : '(?i)', scope)}`;
    case 'null':
      return `(${subject} ?? "") == ""`;
    case 'empty_array':
      return `${subject} == []`;
    case 'array_includes':
      return `(type(${subject}) == "array" && ${subject} contains ${operandOf(rule, 'value', scope)})`;
    case 'valid_json_schema':
      return `${subject} fits ${schemaOf(rule, scope)}`;
    default:
      throw new Untranslatable(child(rule, 'operator').place, `unknown operator "${operator}".`);
  }
}

/** A response's rules as a `when`. Nothing if it has none, and so never passes. */
export function whenOf(response: Part, scope: RuleScope): string | undefined {
  const claims = itemsOf(child(response, 'rules')).map((rule) => {
    // The editor saves a rule before it has a target.
    if (!textAt(rule, 'target')) return 'false';
    const claim = claimOf(rule, scope);
    return isOn(rule, 'invert') ? `not (${claim})` : claim;
  });
  if (claims.length === 0) return undefined;
  return textAt(response, 'rulesOperator').toUpperCase() === 'AND' ? allOf(claims) : anyOf(claims);
}
