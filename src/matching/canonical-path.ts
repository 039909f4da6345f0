/** One escaped character, with all of its UTF-8 bytes, or a stray percent sign. */
const ESCAPE = /%[c-f][\da-f](?:%[89ab][\da-f]){1,3}|%[\da-f]{2}|%/gi;

function decodeEscape(sequence: string): string {
  if (sequence === '%') return '%25';
  if (/^%2[f5]$/i.test(sequence)) return sequence.toUpperCase();
  try {
    return decodeURIComponent(sequence);
  } catch {
    return sequence.toUpperCase();
  }
}

/**
 * Decodes percent-escapes, except `%2F` and `%25`: an escaped slash is part of a segment, and must
 * stay apart from a real one. Mocks and requests are compared in this form.
 */
export const decodePath = (path: string): string =>
  path.includes('%') ? path.replace(ESCAPE, decodeEscape) : path;

/** Finishes the decoding, for a parameter's value. */
export const decodeParam = (value: string): string =>
  value.includes('%') ? value.replace(/%2F|%25/g, (one) => (one === '%2F' ? '/' : '%')) : value;

const withoutFinalSlash = (path: string): string => (path.endsWith('/') ? path.slice(0, -1) : path);

/** A request's path as patterns see it; the root is empty. A malformed one matches nothing. */
export function canonicalPath(path: string): string | undefined {
  if (!path.startsWith('/') || (path.includes('%') && /%(?![\da-f]{2})/i.test(path))) {
    return undefined;
  }
  return withoutFinalSlash(decodePath(path));
}

/** The position in `path` that `offset` has in its decoded form. */
export function encodedOffset(path: string, offset: number): number {
  let shift = 0;
  for (const { 0: sequence, index } of path.matchAll(ESCAPE)) {
    if (index - shift >= offset) break;
    shift += sequence.length - decodeEscape(sequence).length;
  }
  return offset + shift;
}
