import type { JsonMap } from '../../config/json.js';
import { verbatim } from '../translation/handlebars.js';
import { matchingOf, normalised, RuleError } from './conditions.js';
import type { Action, Answer, Callout, Header, Rule } from './rules.js';

/** A rule in our terms. With a `resource`, the mock has only the conditions for its routes. */
export interface Translation {
  mock: JsonMap;
  resource?: JsonMap;
}

const unlessTemplated = (text: string, templated: boolean | undefined): string =>
  templated ? text : verbatim(text);

function headersOf(headers: Header[] = []): JsonMap {
  const byName = new Map<string, string[]>();
  for (const { key, value, templated } of headers)
    byName.set(key, [...(byName.get(key) ?? []), unlessTemplated(value, templated)]);
  const entries = [...byName].map(([name, values]) => [
    name,
    values.length > 1 ? values : values[0],
  ]);
  return byName.size > 0 ? { headers: Object.fromEntries(entries) } : {};
}

function responseOf({ status = 200, headers, body, blobPath, delay, templated }: Answer): JsonMap {
  const content = blobPath
    ? { file: blobPath }
    : body && { [templated ? 'template' : 'raw']: body };
  return { code: status, ...headersOf(headers), ...(delay && { delay }), ...content };
}

function weighted(answers: Answer[]): JsonMap {
  const total = answers.reduce((sum, { weight = 0 }) => sum + weight, 0);
  if (Math.abs(total - 100) > 0.001)
    throw new RuleError('/action/responses', `weights should add up to 100, not ${total}`);
  const isNamed = ({ name }: Answer, at: number): boolean =>
    Boolean(name?.trim()) && answers.findIndex((other) => other.name === name) === at;
  const responses = answers.map((one, at) => ({
    ...(isNamed(one, at) && { name: one.name }),
    weight: one.weight,
    ...responseOf(one),
  }));
  return { pick: 'random', responses };
}

function calloutOf({ method, transform, headers, body = '', templated, delay }: Callout): {
  request: JsonMap;
  wait: JsonMap;
} {
  const { min = 0, max = min } = delay ?? {};
  const content = transform === 'custom' && { template: unlessTemplated(body, templated) };
  return {
    request: { ...(method && method !== '*' && { method }), ...headersOf(headers), ...content },
    wait: max > 0 ? { delay: `${Math.min(min, max)}ms..${max}ms` } : {},
  };
}

function callout(action: Extract<Action, { type: 'callout' }>): JsonMap {
  const { url, transform, templated } = action.callout;
  const { request, wait } = calloutOf(action.callout);
  if (action.behavior !== 'async') {
    const [, to, path] = /^(https?:\/\/[^/?#]*)([^#]*)/.exec(url) ?? [];
    return { response: { ...wait, forward: { to, path: path?.replace(/^\/?/, '/'), ...request } } };
  }
  const passed = transform !== 'custom' && {
    headers: {
      'Content-Type': "{{header 'Content-Type' 'text/plain'}}",
      ...(request.headers as JsonMap),
    },
    template: '{{{body}}}',
  };
  return {
    response: responseOf(action),
    webhooks: [{ url: unlessTemplated(url, templated), ...request, ...passed, ...wait }],
  };
}

function crud({ conditions }: Rule, idField = 'id'): Translation {
  const at = conditions
    .map(normalised)
    .findIndex(
      ({ type, operator = '' }) =>
        type === 'path' && /^(?:starts_with|equals|template)$/.test(operator),
    );
  if (at < 0)
    throw new RuleError('/conditions', 'should have the path that the collection starts with');
  const mock = { ...matchingOf(conditions.toSpliced(at, 1)), response: {} };
  const path = conditions[at]?.value ?? '';
  return {
    mock: { ...mock, 'path-regex': undefined, path },
    resource: { path, 'id-field': idField },
  };
}

function answerOf(action: Action, forwards: boolean): JsonMap {
  if (action.type === 'weighted') return weighted(action.responses);
  if (action.type === 'callout') return callout(action);
  if (action.type !== 'delay') return { response: responseOf(action as Answer) };
  return {
    response: { ...(action.delay && { delay: action.delay }), ...(forwards && { forward: true }) },
  };
}

/** `forwards` says whether the mapping has an upstream. Throws a `RuleError`. */
export function translate(rule: Rule, forwards: boolean): Translation {
  const { enabled, description, method = '*', conditions, action } = rule;
  const shared = {
    ...(description && { description }),
    ...(enabled === false && { enabled }),
    ...(method !== '*' && { method }),
  };
  if (action.type !== 'crud')
    return { mock: { ...shared, ...matchingOf(conditions), ...answerOf(action, forwards) } };
  const { mock, resource } = crud(rule, action.idField);
  return { mock: { ...shared, ...mock }, resource: resource as JsonMap };
}
