import { json } from './json.js';
import { type Language, printed, Spelled } from './language.js';

/**
 * Escapes more than a string needs. If a regular expression in the script misleads us about where
 * we are, the value is then a syntax error, and still never code.
 */
export const inScriptString = (text: string): string =>
  text.replace(/[^\w ,.@-]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

function bare(value: unknown): string {
  const text = json.escape(value instanceof Spelled && value.json ? value.value : value, '', false);
  return text.replace(/"(?:\\.|[^"\\])*"/g, (one) => `"${inScriptString(JSON.parse(one))}"`);
}

const CLOSERS: Record<string, string> = { '//': '\n', '/*': '*/' };

/** The spot is the quote or the comment sign that is open. */
export function followScript(start: string, text: string): string {
  let spot = start;
  for (const [token] of text.matchAll(/\\.|["'`\n]|\/[/*]|\*\//gs)) {
    if (spot === '') spot = /^["'`/]/.test(token) ? token : '';
    else if (token === (CLOSERS[spot] ?? spot)) spot = '';
  }
  return spot;
}

export const script: Language = {
  commas: true,
  escape: (value, spot) => (spot === '' ? bare(value) : inScriptString(printed(value))),
  follow: (spot, text) => ({ spot: followScript(spot, text), text }),
};
