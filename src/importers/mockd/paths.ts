import { escapeRegExp } from '../../config/escape-regexp.js';
import type { JsonMap } from '../../config/json.js';

export interface Path {
  /** `path` or `path-regex`. */
  keys: JsonMap;
  /** Our names for mockd's parameters. */
  params: Map<string, string>;
  points: number;
}

const TOKEN = /(\{(?:[^{}]|\{[^{}]*\})+\}|\*+)/;

export const withSlash = (path: string): string => (path.startsWith('/') ? path : `/${path}`);

/** A star that is not the whole last segment takes any text, and leaves the end open. */
function asRegex(pieces: string[], params: Map<string, string>): string {
  let stars = 0;
  const sources = pieces.map((piece, at) => {
    if (at % 2 === 0) return escapeRegExp(piece);
    const isStar = piece.startsWith('*');
    if (isStar && !(pieces[at - 1]?.endsWith('/') && /^(?:\/|$)/.test(pieces[at + 1] ?? '')))
      return '.*';
    const group = `part${params.size}`;
    params.set(isStar ? String(stars++) : piece.slice(1, -1).replace(/:.*/s, ''), group);
    return `(?<${group}>${isStar ? '.*' : '[^/]+'})`;
  });
  return `^${sources.join('')}`;
}

export function pathFrom(written: string): Path {
  const path = withSlash(written);
  const pieces = path.split(TOKEN);
  const params = new Map<string, string>();
  const stars = pieces.filter((piece, at) => at % 2 === 1 && piece.startsWith('*')).length;
  const points = pieces.length === 1 ? 15 : stars === 0 ? 12 : 10;
  if (stars > (/\/\*+$/.test(path) ? 1 : 0))
    return { keys: { 'path-regex': asRegex(pieces, params) }, params, points };

  if (stars > 0) params.set('0', '*');
  const ours = pieces.map((piece, at) => {
    if (at % 2 === 0) return piece.replaceAll('{', '%7B');
    return piece.replace(/(?<=^\{)[^:}]+/, (name) => {
      params.set(name, name.replace(/[^\w-]/g, '_'));
      return params.get(name) as string;
    });
  });
  return { keys: { path: ours.join('') }, params, points };
}
