const PART = /<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|<[^<>]*>?|[^<]+/gs;
const MAX_INDENT = 40;

const isTag = (part: string): boolean => /^<(?!!\[)/.test(part);
const opens = (part: string): boolean => /^<[^/!?]/.test(part) && !part.endsWith('/>');

/** Breaks the line wherever two tags meet. Text stays beside its tags, exactly as it is. */
export function indentXml(text: string): string {
  let [result, depth, previous] = ['', 0, ''];
  for (const [part] of text.matchAll(PART)) {
    if (!part.trim()) continue;
    const closes = part.startsWith('</');
    if (closes) depth = Math.max(0, depth - 1);
    if (isTag(previous) && isTag(part) && !(closes && opens(previous)))
      result += `\n${'  '.repeat(Math.min(depth, MAX_INDENT))}`;
    result += part;
    if (opens(part)) depth++;
    previous = part;
  }
  return result;
}
