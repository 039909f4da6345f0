import { distance } from 'fastest-levenshtein';
import type { PathPattern } from './path-pattern.js';
import type { Segment } from './path-syntax.js';

/** How far a path is from a pattern that it does not match, and the reason in words. */
export interface PathMiss {
  distance: number;
  reason: string;
}

const written = (segment: Segment): string =>
  segment
    .map((part) => {
      if (typeof part === 'string') return part;
      return `{${part.name}${part.constraint ? `:${part.constraint}` : ''}}`;
    })
    .join('');

/** The pattern's segments, with the request's own text wherever the pattern has a parameter. */
function filledIn({ shape }: PathPattern, actual: string[]): string[] {
  const known = shape.segments.map((literal, at) => literal ?? actual[at] ?? '');
  return shape.open ? [...known, ...actual.slice(known.length)] : known;
}

/** Whether the two differ only by segments at one end, such as a forgotten `/api`. */
function overlaps({ shape }: PathPattern, actual: string[]): boolean {
  const extra = actual.length - shape.segments.length;
  const fitsAt = (shift: number): boolean => {
    const shared = shape.segments.filter((_, at) => actual[at + shift] !== undefined);
    const fits = (literal: string | null, at: number): boolean =>
      literal === null || (actual[at + shift] ?? literal) === literal;
    return shared.some((literal) => literal !== null) && shape.segments.every(fits);
  };
  return (
    Math.abs(extra) <= 2 && extra !== 0 && (fitsAt(extra) || (Math.abs(extra) === 1 && fitsAt(0)))
  );
}

export function pathMiss(pattern: PathPattern, path: string): PathMiss {
  const { noun = 'path', kind, source } = pattern;
  const wants = `wants ${kind === 'regex' ? `a ${noun} matching` : `the ${noun}`} ${source}`;
  const far = { distance: Infinity, reason: wants };
  const actual = path.split('/').slice(1);
  if (pattern.kind === 'regex') {
    const prefix = pattern.shape.segments;
    const isUnder = prefix.length > 0 && prefix.every((literal, at) => literal === actual[at]);
    return isUnder ? { distance: 4, reason: wants } : far;
  }

  const wanted = filledIn(pattern, actual)
    .map((segment) => `/${segment}`)
    .join('');
  if (wanted === path) {
    const narrowed = pattern.segments.filter((segment) => /:|\}.|.\{/.test(written(segment)));
    const only = narrowed.length === 1 ? (narrowed[0] as Segment) : undefined;
    const value = only && actual[pattern.segments.indexOf(only)];
    return {
      distance: 1,
      reason: only ? `${wants}, and "${value}" does not fit ${written(only)}` : wants,
    };
  }
  if (wanted.toLowerCase() === path.toLowerCase()) {
    return { distance: 1, reason: `${wants}, and letter case matters` };
  }
  if (overlaps(pattern, actual)) return { distance: 4, reason: wants };
  const edits = Math.abs(wanted.length - path.length) > 2 ? Infinity : distance(wanted, path);
  return edits <= (path.length > 4 ? 2 : 1) ? { distance: 1 + edits, reason: wants } : far;
}
