import { parseHost } from '../../config/address.js';
import { escapeRegExp } from '../../config/escape-regexp.js';
import type { JsonMap } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import { didYouMean } from '../../config/suggest.js';
import type { Losses } from '../translation/losses.js';
import { child, type Part, textOf } from '../translation/part.js';

/** moclojer's names of types, both the documented and the real, and ours for each. */
export const TYPES = new Map([
  ['string', 'string'],
  ['int', 'int'],
  ['integer', 'int'],
  ['float', 'number'],
  ['double', 'number'],
  ['number', 'number'],
  ['bool', 'boolean'],
  ['boolean', 'boolean'],
  ['uuid', 'uuid'],
  ['date', 'date'],
]);

export function typeNamed(name: string, place: Place, losses: Losses): string {
  const type = TYPES.get(name.toLowerCase());
  const remedy = didYouMean(name, TYPES.keys(), 'Use string, int, float, boolean, uuid or date.');
  if (!type) losses.note(place, `"${name}" is no type, so any value passes. ${remedy}`);
  return type ?? 'string';
}

const literal = (text: string): string =>
  text.replace(/[*{}]/g, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`);

function segmentOf(segment: string, place: Place, losses: Losses): string {
  const [, name, written = 'string', after = ''] =
    /^:([\w-]+)(?:\|(\w+))?(.*)$/s.exec(segment) ?? [];
  if (name) {
    const type = typeNamed(written, place, losses);
    return `{${name}${type === 'string' ? '' : `:${type}`}}${literal(after)}`;
  }
  // moclojer's router also knows "*rest", "{*rest}" and "{id}".
  const [, rest] = /^\{?\*([\w-]*)\}?$/.exec(segment) ?? [];
  if (rest !== undefined) return rest ? `{${rest}*}` : '*';
  return segment
    .split(/(\{[\w-]+\})/)
    .map((piece, at) => (at % 2 ? piece : literal(piece)))
    .join('');
}

/** The name in a `host`. Nothing for this machine, which answers under all of its names. */
function hostOf(part: Part, losses: Losses): string | undefined {
  const written = textOf(part)?.trim();
  if (!written) return undefined;
  const name = written.replace(/^\w+:\/\/|(?::\d+)?\/?$/g, '').toLowerCase();
  if (['localhost', '127.0.0.1', '[::1]', '0.0.0.0'].includes(name)) return undefined;
  if (!parseHost(name))
    losses.note(part.place, `"${written}" is no host name, so nothing matches.`);
  return name;
}

/** The keys that say where a route is, or nothing if it has no path. Its host joins `hosts`. */
export function routeOf(part: Part, hosts: Set<string>, losses: Losses): JsonMap | undefined {
  const path = child(part, 'path');
  const written = textOf(path)?.trim();
  if (written === undefined) {
    losses.note(part.place, 'this has no "path", and so is left out.');
    return undefined;
  }
  const segments = written.split('/').filter(Boolean);
  const host = hostOf(child(part, 'host'), losses);
  if (host && parseHost(host)) hosts.add(host);
  const name = host?.split('*').map(escapeRegExp).join('[^.]+');
  return {
    path: `/${segments.map((one) => segmentOf(one, path.place, losses)).join('/')}`,
    ...(name && { headers: { Host: { regex: `(?i)^${name}(:\\d+)?$` } } }),
  };
}
