import { holds, type Node, plainText, type Style, templateFor } from './nodes.js';
import type { Reply } from './reply.js';

export const DEFAULT_TYPE = 'application/json';

export const isContentType = (name: string): boolean => name.toLowerCase() === 'content-type';

/** The first character that the author wrote, or nothing if a value comes before it. */
function startOf(nodes: Node[]): string | undefined {
  const first = nodes.find((node) => node.kind !== 'assignment');
  if (first?.kind === 'text')
    return first.text.trim()[0] ?? startOf(nodes.slice(nodes.indexOf(first) + 1));
  return first && 'body' in first ? startOf([...first.body, ...first.otherwise]) : undefined;
}

function typeOf({ headers }: Reply): string {
  const [, value] = headers.find(([name]) => isContentType(name)) ?? [];
  return value ? (plainText(value) ?? '') : DEFAULT_TYPE;
}

export function isJson(reply: Reply): boolean {
  const start = startOf(reply.body);
  const hasWords = holds(reply.body, (node) => node.kind === 'text' && /[^\s,]/.test(node.text));
  return /json/i.test(typeOf(reply)) && (start ? '{["'.includes(start) : !hasWords);
}

/** `<br/>` is Camouflage's way to write a line break, but in JSON and markup it is content. */
export const textIn = (reply: Reply): ((text: string) => string) =>
  isJson(reply) || /html|xml/i.test(typeOf(reply))
    ? (text) => text
    : (text) => text.replaceAll('<br/>', '\n');

export function bodyTemplate(reply: Reply, style: Style = {}): string {
  const convert = textIn(reply);
  // Plain words are often sent under the default type, and values among them get no quotes.
  const isRaw = /json/i.test(typeOf(reply)) && !isJson(reply);
  const text: Style['text'] = (one) => style.text?.(convert(one)) ?? [{ text: convert(one) }];
  return templateFor(reply.body, { ...style, isRaw, text });
}
