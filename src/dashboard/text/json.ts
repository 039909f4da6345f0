// JSON is laid out token by token. Parsing it would round 64-bit ids and turn `1.0` into `1`.

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"?|[{}[\],:]|[^\s{}[\],:"]+/g;
/** Without a limit, a body of nothing but `[` would grow with the square of its length. */
const MAX_INDENT = 40;

const opens = (token?: string): boolean => token === '{' || token === '[';
const closes = (token?: string): boolean => token === '}' || token === ']';

export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** It also takes JSON whose end is cut off. */
export function indentJson(text: string): string {
  let [result, depth] = ['', 0];
  let previous: string | undefined;
  for (const [token] of text.matchAll(TOKEN)) {
    if (closes(token)) depth = Math.max(0, depth - 1);
    const startsLine = previous === ',' || opens(previous) !== closes(token);
    if (startsLine) result += `\n${'  '.repeat(Math.min(depth, MAX_INDENT))}`;
    result += token === ':' ? ': ' : token;
    if (opens(token)) depth++;
    previous = token;
  }
  return result;
}

/** The text of each value that has this key and lies inside `depth` brackets. */
export function valuesAt(text: string, depth: number, key: string): string[] {
  const values: string[] = [];
  let [level, previous] = [0, ''];
  let start: number | undefined;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (level === depth && token === ':' && previous === `"${key}"`) start = index + 1;
    if (level === depth && start !== undefined && (token === ',' || token === '}')) {
      values.push(text.slice(start, index).trim());
      start = undefined;
    }
    level += Number(opens(token)) - Number(closes(token));
    previous = token;
  }
  return values;
}

export interface Piece {
  text: string;
  kind?: 'key' | 'string' | 'number' | 'word';
}

function kindOf(token: string, next: string | undefined): Piece['kind'] {
  if (token.startsWith('"')) return next === ':' ? 'key' : 'string';
  if (/^[-\d]/.test(token)) return 'number';
  return /^[a-z]/.test(token) ? 'word' : undefined;
}

/** Cuts JSON into pieces to colour. Joined, they are the text again. */
export function piecesOf(text: string): Piece[] {
  const pieces: Piece[] = [];
  let done = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const kind = kindOf(token, text[index + token.length]);
    if (!kind) continue;
    pieces.push({ text: text.slice(done, index) }, { text: token, kind });
    done = index + token.length;
  }
  return [...pieces, { text: text.slice(done) }];
}
