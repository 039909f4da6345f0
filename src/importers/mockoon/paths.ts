import { escapeRegExp } from '../../config/escape-regexp.js';
import type { JsonMap } from '../../config/json.js';

export interface RoutePath {
  /** `path` or `path-regex`. */
  keys: JsonMap;
  /** Our names for the parameters that Express only numbers. */
  params: Map<string, string>;
}

const GROUP = String.raw`\((?:\\.|[^\\()]|\((?:\\.|[^\\()])*\))*\)`;
const TOKEN = new RegExp(
  String.raw`\\.|\[(?:\\.|[^\]\\])*\]|\{\d+(?:,\d*)?\}|\(\?(?:[:=!]|<[=!])|(?<lead>[/.]?):(?<name>\w+)(?<own>${GROUP})?(?<mark>[?+*]?)|.`,
  'gsu',
);
const OPERATOR = /^(?:[()?+|]|\(\?.+|\[.+\]|\{.+\}|\\[dDwWsS])$/s;

const percentEncoded = (char: string): string => `%${char.charCodeAt(0).toString(16)}`;

/** Nothing if the tokens need a regular expression. */
function plainPath(tokens: RegExpExecArray[], params: RoutePath['params']): string | undefined {
  const names = new Set<string>();
  let path = '';
  for (const [at, { 0: token, groups = {} }] of tokens.entries()) {
    const { lead, name, own, mark } = groups;
    if (own || mark || OPERATOR.test(token) || (name && names.has(name))) return undefined;
    if (name) {
      names.add(name);
      path += `${lead}{${name}}`;
    } else if (token === '*') {
      if (at < tokens.length - 1 || !path.endsWith('/')) return undefined;
      // Our own wildcard would take the path before it too.
      if (path === '/') params.set('0', '*');
      path += path === '/' ? '*' : '{0:.+}';
    } else {
      const special = path.endsWith('/') ? /[{}*?:]/ : /[{}*?]/;
      path += token.replace(/^\\(?=.)/s, '').replace(special, percentEncoded);
    }
  }
  return path;
}

function regexPath(tokens: RegExpExecArray[], params: RoutePath['params']): string {
  const names = new Set<string>();
  let unnamed = 0;
  const opening = (name = String(unnamed++)): string => {
    if (names.has(name)) return '(?:';
    names.add(name);
    if (/^\d/.test(name)) params.set(name, `_${name}`);
    return `(?<${params.get(name) ?? name}>`;
  };
  const sources = tokens.map(({ 0: token, groups: { lead = '', name, own, mark } = {} }, at) => {
    if (name) {
      const takes = own?.slice(1, -1) ?? (mark === '+' || mark === '*' ? '.+' : '[^/]+?');
      const source = `${lead.replace('.', '\\.')}${opening(name)}${takes})`;
      return mark === '?' || mark === '*' ? `(?:${source})?` : source;
    }
    if (token === '*') return `${opening()}.*)`;
    if (token === '(') return tokens[at - 1]?.[0] === '/' ? '(?:' : opening();
    if (OPERATOR.test(token) || token === '/') return token;
    return escapeRegExp(token.replace(/^\\(?=.)/s, ''));
  });
  return `^${sources.join('')}$`;
}

/** The newest environments may also have `{/:id}` for an optional part, and `/*rest`. */
const inOlderSyntax = (path: string): string =>
  path.replace(/\{([/.][^{}]*)\}/g, '(?:$1)?').replace(/\/\*([a-z_]\w*)$/i, '/:$1+');

/** A path in the syntax of Express 4, which is a regular expression with a few short forms. */
export function translatePath(written: string): RoutePath {
  const tidy = inOlderSyntax(`/${written}`.replace(/\/{2,}/g, '/').replace(/(?<=.)\/$/, ''));
  const tokens = [...tidy.matchAll(TOKEN)];
  const params = new Map<string, string>();
  const path = plainPath(tokens, params);
  const where = path === undefined ? { 'path-regex': regexPath(tokens, params) } : { path };
  return { keys: { ...where, 'ignore-case': true }, params };
}
