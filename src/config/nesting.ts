/** Whatever walks a value goes one call deeper for each level, and the stack holds a few thousand. */
export const MAX_NESTING = 500;

/** Whether marks open too many levels. `stepOf` gives 1 for one that opens, -1 for one that closes. */
function exceeds(text: string, marks: RegExp, stepOf: (mark: string) => number): boolean {
  let depth = 0;
  for (const [mark] of text.matchAll(marks)) {
    depth += stepOf(mark);
    if (depth > MAX_NESTING) return true;
  }
  return false;
}

const [QUOTE, BACKSLASH] = [0x22, 0x5c];

/** Whether `[` and `{` nest too deep outside of double quotes. Many times faster than parsing. */
export function bracketsTooDeep(text: string): boolean {
  let depth = 0;
  let isQuoted = false;
  for (let at = 0; at < text.length && depth <= MAX_NESTING; at++) {
    const code = text.charCodeAt(at);
    if (code === BACKSLASH) at++;
    else if (code === QUOTE) isQuoted = !isQuoted;
    else if (isQuoted) continue;
    else if (code === 0x5b || code === 0x7b) depth++;
    else if (code === 0x5d || code === 0x7d) depth--;
  }
  return depth > MAX_NESTING;
}

export const elementsTooDeep = (xml: string): boolean =>
  // CDATA and comments may hold HTML, whose tags need not close.
  exceeds(xml, /<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|<[^!?]|\/>/gs, (mark) => {
    if (mark.startsWith('<!')) return 0;
    return mark.includes('/') ? -1 : 1;
  });

export const blocksTooDeep = (template: string): boolean =>
  exceeds(template, /\{\{~?[#/]/g, (mark) => (mark.endsWith('#') ? 1 : -1));
