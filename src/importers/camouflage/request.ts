import { escapeRegExp } from '../../config/escape-regexp.js';
import type { Place } from '../../config/place.js';
import { call, literal } from '../translation/handlebars.js';
import { Untranslatable } from '../translation/part.js';
import { entryOf, quoted } from '../translation/when.js';
import { applied, constant, knownText, option, setting, type Use, type Value } from './values.js';

const NO_MATCH = constant('No match found.');

/** Our helper and our name in a `when`, for each part of Express's request that has entries. */
const MAPS = new Map<string, [helper: string, root: string]>([
  ['query', ['queryParam', 'query']],
  ['headers', ['header', 'header']],
  ['cookies', ['cookie', 'cookie']],
  ['params', ['pathParam', 'params']],
  ['body', ['bodyRaw', 'body']],
]);

const PATH: Value = { code: '(path)', when: 'path', isText: true };
const FACTS = new Map<string, Value>([
  ['method', { code: '(method)', when: 'method', isText: true }],
  ['path', PATH],
  ['url', { code: '(url)', when: 'url', isText: true }],
  ['originalUrl', { code: '(url)', when: 'url', isText: true }],
  ['hostname', { code: '(hostname)', isText: true }],
  ['ip', { code: '(ip)', isText: true }],
  ['protocol', { code: "(regexCapture baseUrl '^[a-z]+')", isText: true }],
  ['baseUrl', constant('')],
]);

export const isRequestPart = (name = ''): boolean => MAPS.has(name) || FACTS.has(name);

const dotted = (steps: string[]): string =>
  steps.map((step) => step.replace(/[.[\]\\]|^\$/g, '\\$&')).join('.');

const whenBelow = (root: string, steps: string[]): string =>
  steps.reduce((way, step) => (/^\d+$/.test(step) ? `${way}[${step}]` : entryOf(way, step)), root);

export function fieldOf(value: Value, steps: string[]): Value {
  if (steps.length === 0) return value;
  const field =
    steps.join() === 'length'
      ? applied('len', value)
      : applied('jsonPath', value, constant(dotted(steps)));
  return { ...field, when: value.when && whenBelow(value.when, steps) };
}

/** `request.query.name`, given the steps after `request`. */
export function requestValue([part = '', ...steps]: string[], place: Place): Value {
  const fact = FACTS.get(part);
  if (fact) return fieldOf(fact, steps);
  const [helper, root] = MAPS.get(part) ?? [];
  const [first, ...rest] = steps;
  if (!helper || !root || (first === undefined && part === 'cookies'))
    throw new Untranslatable(place, `"${part ? `request.${part}` : 'request'}" is not translated.`);
  if (first === undefined) return { code: call(helper), when: root };
  if (part === 'body')
    return { code: call('body', [literal(dotted(steps))]), when: whenBelow(root, steps) };
  const entry = { code: call(helper, [literal(first)]), when: entryOf(root, first), isText: true };
  return fieldOf(entry, rest);
}

function byKey(use: Use, part: string): Value {
  const key = option(use, 'key');
  const name = knownText(key);
  if (name !== undefined) return requestValue([part, name], use.place);
  return { ...applied(MAPS.get(part)?.[0] ?? '', key), isText: true };
}

const FIXED = String.raw`(?:\\?\/|[\w-])`;
/** Nearly every pattern for a path is one repeated class between two fixed texts. */
const SIMPLE = new RegExp(
  String.raw`^(\^?${FIXED}+)\((\.|\\[dw]|\[0-9\]|\[\^\\?\/\])[*+]\)\??(${FIXED}*\$?)$`,
);

/** The `when` for what a simple pattern finds in the path being a text. */
function pathClaim(pattern: string): Value['whenEquals'] {
  const [, start, one, end] =
    SIMPLE.exec(pattern)?.map((part) => part.replaceAll('\\/', '/')) ?? [];
  if (!start) return undefined;
  // `one` is among the five classes above.
  const fits = new RegExp(`^${one}*$`);
  const rest = end || (one === '.' ? '$' : `(?!${one})`);
  return (text) =>
    fits.test(text) ? `path matches ${quoted(start + escapeRegExp(text) + rest)}` : 'false';
}

function fromPath(use: Use): Value {
  if (!use.options.has('regex')) return byKey(use, 'params');
  const pattern = setting(use, 'regex');
  return {
    ...applied('regexCapture', PATH, constant(pattern), NO_MATCH),
    isText: true,
    whenEquals: pathClaim(pattern),
  };
}

const STEP = /\.([\w-]+)|\[(\d+)\]|\['([^']*)'\]|\["([^"]*)"\]/g;

function byJsonPath(selector: Value, place: Place): Value {
  const written = knownText(selector);
  if (written === undefined) return applied('body', selector);
  const path = written.startsWith('$') ? written : `$.${written}`;
  if (path.replace(STEP, '') === '$') {
    const steps = [...path.matchAll(STEP)].map((found) => found.slice(1).join(''));
    return requestValue(['body', ...steps], place);
  }
  return { ...applied('body', constant(path)), isMatches: true };
}

function fromBody(use: Use): Value {
  const using = setting(use, 'using').toLowerCase();
  if (using === 'jsonpath') return byJsonPath(option(use, 'selector'), use.place);
  if (using !== 'regex')
    throw new Untranslatable(use.place, `"capture" can use jsonpath or regex, and not "${using}".`);
  const pattern = literal(setting(use, 'selector'));
  // Patterns are written against the body as indented JSON. Other bodies have only their text.
  const tries = ['(stringify bodyRaw)', '(body)'].map((text) =>
    call('regexCapture', [text, pattern]),
  );
  return { code: call('or', [...tries, NO_MATCH.code]), isText: true };
}

export function capture(use: Use): Value {
  const from = setting(use, 'from', 'body').toLowerCase();
  if (from === 'body') return fromBody(use);
  if (from === 'path') return fromPath(use);
  const part = [from, `${from}s`].find((one) => MAPS.has(one));
  if (part) return byKey(use, part);
  const remedy = 'Use query, headers, cookies, path or body.';
  throw new Untranslatable(use.place, `"capture" cannot read from "${from}". ${remedy}`);
}
