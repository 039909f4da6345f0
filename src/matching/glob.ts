import { escapeRegExp } from '../config/escape-regexp.js';
import { userRegExp } from '../config/pattern.js';

const TOKEN = /\*+|\?|\[[!^]?[^\]]+\]|\{[^{}]*,[^{}]*\}|\\?./gs;

function sourceOf(glob: string): string {
  return glob.replace(TOKEN, (token) => {
    if (token.startsWith('*')) return '.*';
    if (token === '?') return '.';
    if (token.length === 1 || token.startsWith('\\')) return escapeRegExp(token.slice(-1));
    if (token.startsWith('[')) return token.replace('[!', '[^').replaceAll('\\', '\\\\');
    return `(?:${token.slice(1, -1).split(',').map(sourceOf).join('|')})`;
  });
}

/** A glob for any text. Unlike one for file names, its `*` takes slashes and leading dots too. */
export function globToRegExp(glob: string): RegExp {
  try {
    return userRegExp(`^${sourceOf(glob)}$`, 's');
  } catch {
    // Only a class such as [z-a] gets here. A shell reads that as plain text too.
    return userRegExp(`^${sourceOf(glob.replaceAll('[', '\\['))}$`, 's');
  }
}
