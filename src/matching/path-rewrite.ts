import { encodePath } from '../config/address.js';
import type { Place } from '../config/place.js';
import { didYouMean } from '../config/suggest.js';
import type { PathPattern } from './path-pattern.js';

const SLOT = /\{([\w-]+)(?:\*|:[^/]*)?\}|(?<=\/):([A-Za-z_][\w-]*)|(?<=\/)(\*)\*?$/g;

/**
 * Turns a path that fits `from` into `to`, carrying its parameters over with their escapes as they
 * came. Gives nothing for a path that does not fit.
 */
export function compileRewrite(
  from: PathPattern,
  written: string,
  place: Place,
): (path: string) => string | undefined {
  const to = encodePath(written.startsWith('/') ? written : `/${written}`);
  for (const [slot, braced, colon, star] of to.matchAll(SLOT)) {
    const name = braced ?? colon ?? star ?? '';
    if (from.names.includes(name)) continue;
    const remedy = didYouMean(name, from.names, `Add it there, or remove it here.`);
    place.error(`${slot} is no parameter of ${from.source}. ${remedy}`);
  }

  return (path) => {
    const params = from.matchEncoded(path);
    if (!params) return undefined;
    const filled = to.replace(
      SLOT,
      (_, braced, colon, star) => params[braced ?? colon ?? star] ?? '',
    );
    // A server may care about the last slash, which matching ignores.
    if (to.endsWith('/') || to.includes('?') || from.kind === 'exact') return filled;
    return filled.replace(/\/?$/, path.endsWith('/') ? '/' : '') || '/';
  };
}
