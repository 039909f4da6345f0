import { escapeRegExp } from '../../config/escape-regexp.js';
import { child, fieldsOf, itemsOf } from '../translation/part.js';
import type { Description } from './description.js';
import type { Part } from './part.js';

/** A path template in the config's own syntax. */
export interface Route {
  path: string;
  /** Our name for each of the document's parameters. */
  names: Map<string, string>;
  /** Some documents tell operations apart by a query in their path. */
  queries: Record<string, unknown>;
  /** Matches the paths of requests. */
  pattern: string;
}

const PARAMETER = /\{([^{}/]+)\}/;

const percentEncoded = (character: string): string =>
  `%${character.charCodeAt(0).toString(16).toUpperCase()}`;

function pathOfServer(server: Part): string {
  const { url = '' } = fieldsOf(server);
  const filled = String(url).replace(new RegExp(PARAMETER, 'g'), (whole, name: string) => {
    const variable = fieldsOf(child(child(server, 'variables'), name));
    return String(variable.default ?? [variable.enum].flat()[0] ?? whole);
  });
  // A host may stand without its scheme, or be a variable that has no value.
  const host = /^(?:[^/]*\/\/[^/]*|\{[^/]*|localhost[^/]*|[\w.-]+(?:\.[a-z]{2,}|:\d+)(?=\/|$))/i;
  return filled.replace(host, '').replace(/^(?:\.\.?(?:\/|$))+|[?#].*/g, '');
}

const withSlashes = (path: string): string => `/${path}`.replace(/^\/+/, '/').replace(/\/+$/, '');

/** The path of the first server, at the first of `holders` that names any. */
export function basePathOf(holders: Part[], description: Description): string {
  const { options, root, isSwagger, losses } = description;
  if (options['base-path'] !== undefined) return withSlashes(options['base-path']);
  if (isSwagger) return withSlashes(String(fieldsOf(root).basePath ?? ''));
  const lists = [...holders, root].map((holder) => itemsOf(child(holder, 'servers')));
  const servers = lists.find((list) => list.length > 0) ?? [];
  const paths = servers.map((server) => withSlashes(pathOfServer(server)));
  const [first = ''] = paths;
  const other = servers[paths.findIndex((path) => path !== first)];
  if (other) {
    const remedy = 'Choose another with --base-path or "base-path".';
    losses.note(other.place, `only the first server's path, ${first || '/'}, is served. ${remedy}`);
  }
  return first;
}

export function routeOf(base: string, template: string): Route {
  const [written = '', query = ''] = template.replace(/#.*/, '').split('?');
  const whole = base + withSlashes(written);
  const names = new Map<string, string>();
  const taken = new Set<string>();
  const parameter = (name: string): string => {
    const plain = name.replace(/[+*]$/, '').replace(/[^\w-]/g, '_') || 'value';
    let own = plain;
    for (let count = 2; taken.has(own); count++) own = `${plain}${count}`;
    taken.add(own);
    if (!names.has(name)) names.set(name, own);
    // API gateways write a parameter that takes the rest of the path as {proxy+}.
    return /[+*]$/.test(name) && whole.endsWith(`/{${name}}`) ? `{${own}*}` : `{${own}}`;
  };
  const pieces = whole.split(PARAMETER);
  const literal = (text: string): string => text.replace(/[*{}]|(?<=\/):/g, percentEncoded);
  const path = pieces.map((piece, at) => (at % 2 ? parameter(piece) : literal(piece))).join('');
  const encoded = (text: string): string => escapeRegExp(encodeURI(text).replaceAll('%25', '%'));
  const pattern = pieces.map((piece, at) => (at % 2 ? '[^/]+' : encoded(piece))).join('');
  const queries = [...new URLSearchParams(query)]
    .filter(([name, value]) => !`${name}${value}`.includes('{'))
    .map(([name, value]) => [name, value || { exists: true }]);
  return { path: path || '/', names, queries: Object.fromEntries(queries), pattern };
}

/** Whether some requests for `other`, which is the more specific, fit `route` too. */
export function covers(route: Route, other: Route): boolean {
  if (route.names.size === 0 || route.pattern === other.pattern) return false;
  const pattern = route.path.endsWith('*}') ? `${route.pattern}.*` : route.pattern;
  return new RegExp(`^${pattern}$`).test(other.path);
}
