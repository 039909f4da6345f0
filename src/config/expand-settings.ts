import { isMap } from './json.js';
import type { KeyPath, Place } from './place.js';

/** Keys that hold bodies, whose text is never expanded. */
const BODIES = new Set(['raw', 'base64', 'template', 'script', 'schema', 'proto', 'wsdl']);
const PROTOCOLS = new Set(['sse', 'chunked', 'websocket', 'graphql', 'soap', 'grpc', 'mqtt']);
/** Within those, the keys whose plain texts are sent, and so are bodies too. */
const MESSAGES =
  /^(?:sse|events|chunks|messages?|on-connect|(?:default-)?reply|send|error|fault|header|detail)$/;
const MESSAGES_BY_NAME = /^(?:operations|resolvers|subscriptions)$/;
/** Keys that hold data, which stays exactly as YAML read it. */
const DATA = new Set([
  'json',
  'fake',
  'patch',
  'set',
  'push',
  'values',
  'lists',
  'envelope',
  'ndjson',
  'extensions',
  'details',
  'errors',
]);
/** Keys that hold either data or a setting, such as the name of a file. */
const DATA_IF_STRUCTURED = new Set(['equals', 'data']);
/** Keys whose maps and lists are all data. */
const DATA_HOLDERS = new Set<unknown>(['validate', 'view']);
/** Keys whose own keys are the user's names, and so mean nothing to us. */
const NAME_MAPS = new Set([
  'headers',
  'queries',
  'cookies',
  'fields',
  'xpath',
  'variables',
  'counters',
  'params',
  'statics',
  'resolvers',
  'subscriptions',
  'operations',
  'args',
  'trailers',
]);

const VARIABLE = /\$(\$?)\{([A-Za-z_]\w*)(?::-([^}]*))?\}/g;

export interface Expansion {
  /** Without it, `${NAME}` stays as it is. */
  env?: NodeJS.ProcessEnv;
  spelling: ((value: number, path: KeyPath) => string | undefined) | undefined;
}

function expandText(text: string, env: NodeJS.ProcessEnv, unset: (name: string) => void): string {
  return text.replace(VARIABLE, (whole, escaped: string, name: string, fallback?: string) => {
    if (escaped) return whole.slice(1);
    const value = fallback === undefined ? env[name] : env[name] || fallback;
    if (value === undefined) unset(name);
    return value ?? whole;
  });
}

function isMessage(path: KeyPath): boolean {
  const keys = path.filter((step) => typeof step === 'string');
  const [holder = '', key = ''] = keys.slice(-2);
  if (!keys.some((one) => PROTOCOLS.has(one))) return false;
  return NAME_MAPS.has(holder) ? MESSAGES_BY_NAME.test(holder) : MESSAGES.test(key);
}

interface Editing {
  text(text: string, path: KeyPath): string;
  number(value: number, path: KeyPath): unknown;
}

/** A copy with its settings edited, and its bodies and data as they are. */
function editSettings(root: unknown, edit: Editing): unknown {
  const walk = (value: unknown, path: KeyPath, holdsNames: boolean, isBody: boolean): unknown => {
    if (typeof value === 'number') return edit.number(value, path);
    if (typeof value === 'string')
      return isBody || isMessage(path) ? value : edit.text(value, path);
    if (Array.isArray(value))
      return value.map((one, at) => walk(one, [...path, at], false, isBody));
    if (!isMap(value)) return value;

    const entries = Object.entries(value).map(([key, child]) => {
      const at = [...path, key];
      if (holdsNames) return [key, walk(child, at, false, isBody)];
      const mayBeData = DATA_IF_STRUCTURED.has(key) || DATA_HOLDERS.has(path.at(-1));
      const isData = DATA.has(key) || (mayBeData && typeof child === 'object');
      if (isData || key.startsWith('x-')) return [key, child];
      // The short form of a mapping has its `from` as the key.
      const name = key.includes('${') ? walk(key, at, false, isBody) : key;
      return [name, walk(child, at, NAME_MAPS.has(key), isBody || BODIES.has(key))];
    });
    return Object.fromEntries(entries);
  };
  return walk(root, [], false, false);
}

/**
 * Fills in `${NAME}` and `${NAME:-default}` in settings. It also gives numbers their written form
 * back, since `version: 1.10` in a header or a filter does not mean `1.1`.
 */
export function expandSettings(root: unknown, place: Place, { env, spelling }: Expansion): unknown {
  const unsetAt = (path: KeyPath) => (name: string) => {
    const remedy = `Set it, or give a default: \${${name}:-value}.`;
    place.at(...path).giveUp(`the environment variable ${name} is not set. ${remedy}`);
  };
  return editSettings(root, {
    number: (value, path) => spelling?.(value, path) ?? value,
    text: (text, path) => (env ? expandText(text, env, unsetAt(path)) : text),
  });
}

/** For writing to a file: what looks like a variable will read back as the text that it is. */
export const escapeSettings = (root: unknown): unknown =>
  editSettings(root, { number: (value) => value, text: (text) => text.replace(VARIABLE, '$$$&') });
