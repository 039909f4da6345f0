import { SelmerError, shown, wordsOf } from './values.js';

export interface Tag {
  kind: 'tag';
  name: string;
  words: string[];
  written: string;
}

export type Token = { kind: 'text'; text: string } | { kind: 'value'; inside: string } | Tag;

// In JSON a brace may stand right before a tag, and is then text.
const OPENING = /\{%|\{#|\{\{(?![{%]|#(?!\s*(?:if|unless|each|with)\b))/g;
const CLOSING: Record<string, string> = { '{%': '%}', '{#': '#}', '{{': '}}' };

export const holdsSelmer = (text: string): boolean => text.search(OPENING) >= 0;

/** moclojer's manual also writes conditions as Handlebars does. */
function handlebarsTag(inside: string): string | undefined {
  const [, name, rest] = /^(#\s*\w+|\/\w+|else\s+if|else)(\s.*)?$/s.exec(inside.trim()) ?? [];
  if (!name) return undefined;
  const spelling = name.replace(/^#\s*/, '').replace(/^\//, 'end');
  return spelling.replace(/^else\s+if$/, 'elif') + (rest ?? '');
}

function tokenOf(written: string): Token {
  const inside = written.slice(2, -2);
  const tag = written.startsWith('{%') ? inside : handlebarsTag(inside);
  if (tag === undefined) return { kind: 'value', inside };
  const [name = '', ...words] = wordsOf(tag);
  return { kind: 'tag', name, words, written: shown(written) };
}

function searchFrom(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  const search = new RegExp(pattern, 'g');
  search.lastIndex = from;
  return search.exec(text);
}

/** Comments are left out, and what is in `verbatim` is text. */
export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  const takeText = (end: number): void => {
    if (end > at) tokens.push({ kind: 'text', text: text.slice(at, end) });
  };
  for (let open = searchFrom(OPENING, text, 0); open; open = searchFrom(OPENING, text, at)) {
    takeText(open.index);
    const closing = CLOSING[open[0]] as string;
    const end = text.indexOf(closing, open.index + 2);
    if (end < 0)
      throw new SelmerError(`"${shown(text.slice(open.index))}" is never closed. Add ${closing}.`);
    at = end + 2;
    if (open[0] === '{#') continue;
    const token = tokenOf(text.slice(open.index, at));
    if (token.kind !== 'tag' || (token.name !== 'verbatim' && token.name !== 'comment')) {
      tokens.push(token);
      continue;
    }
    const close = searchFrom(new RegExp(`\\{%\\s*end${token.name}\\s*%\\}`), text, at);
    if (!close)
      throw new SelmerError(`${token.written} is never closed. Add {% end${token.name} %}.`);
    if (token.name === 'verbatim') takeText(close.index);
    at = close.index + close[0].length;
  }
  takeText(text.length);
  return tokens;
}
