import { isMap, stringifyJson } from '../../config/json.js';

// Writes our templates. An expression is text such as `body.id`, `'a'` or `(add 1 2)`.

/** A piece of a template: text that is sent as it is, or finished `{{…}}`. */
export type Piece = { text: string } | { code: string };

const constant = (text: string): string => `{{{${bare(literal(text))}}}}`;

/** `isOpen` if an expression comes right after the text. */
const escaped = (text: string, isOpen: boolean): string =>
  text.replace(/[\\{]+/g, (run, at: number) => {
    if (isOpen && at + run.length === text.length) return constant(run);
    if (!run.includes('{{')) return run;
    // Handlebars would take a backslash before the braces for its own.
    return run.includes('\\') || run.length > 3 ? constant(run) : `\\${run}`;
  });

/** Text in which no `{{` starts an expression. */
export const verbatim = (text: string): string => escaped(text, false);

/** Joins pieces, so that no text runs together with the braces after it. */
export function templateOf(pieces: Piece[]): string {
  let [done, text] = ['', ''];
  for (const piece of pieces) {
    if ('text' in piece) text += piece.text;
    else if (piece.code) [done, text] = [done + escaped(text, true) + piece.code, ''];
  }
  return done + verbatim(text);
}

/** Any value as an expression. */
export function literal(value: unknown): string {
  if (Array.isArray(value) || isMap(value))
    return call('jsonParse', [literal(stringifyJson(value))]);
  if (typeof value !== 'string') return String(value ?? null);
  // A quoted text has no way to end in a backslash.
  if (/\\(?:$|['"])/.test(value))
    return call('base64Decode', [`'${Buffer.from(value).toString('base64')}'`]);
  return value.includes("'") ? `"${value.replaceAll('"', '\\"')}"` : `'${value}'`;
}

/** `args` and the values of `options` are expressions. Those that are absent are left out. */
export function call(
  helper: string,
  args: (string | undefined)[] = [],
  options: Record<string, string | undefined> = {},
): string {
  const pairs = Object.entries(options).map(([key, value]) => value && `${key}=${value}`);
  return `(${[helper, ...args, ...pairs].filter((word) => word !== undefined).join(' ')})`;
}

/** An expression as it stands alone inside braces. */
export const bare = (expression: string): string =>
  expression.startsWith('(') && expression.endsWith(')') ? expression.slice(1, -1) : expression;

/** Prints an expression, escaped for its spot unless `isRaw`. */
export const printing = (expression: string, isRaw = false): Piece => ({
  code: isRaw ? `{{{${bare(expression)}}}}` : `{{${bare(expression)}}}`,
});
