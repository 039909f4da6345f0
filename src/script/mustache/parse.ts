// Mustache, as in its specification, without lambdas and inheritance. It also runs in the sandbox.

export interface Section {
  kind: 'section';
  /** The steps of a dotted name. `{{.}}` has none. */
  name: string[];
  isInverted: boolean;
  nodes: Node[];
}

export type Node =
  | { kind: 'text'; text: string }
  | { kind: 'value'; name: string[]; isRaw: boolean }
  | { kind: 'partial'; name: string; indent: string }
  | Section;

export class MustacheError extends Error {}

interface Tag {
  sign: string;
  name: string;
  /** As it is written. */
  text: string;
  start: number;
  end: number;
}

type Delimiters = [open: string, close: string];

export const MAX_DEPTH = 100;

function mistake(text: string, start: number, fault: string): MustacheError {
  return new MustacheError(`in line ${text.slice(0, start).split('\n').length}, ${fault}`);
}

function tagAt(text: string, start: number, [open, close]: Delimiters): Tag {
  const inside = start + open.length;
  const closer = text[inside] === '{' ? `}${close}` : close;
  const stop = text.indexOf(closer, inside);
  if (stop < 0) throw mistake(text, start, `a ${open} has no ${closer}`);
  const content = text.slice(inside, stop).trim();
  const sign = /^[{&#^/!>=<$]/.exec(content)?.[0] ?? '';
  const end = stop + closer.length;
  return {
    sign,
    name: content.slice(sign.length).trim(),
    text: text.slice(start, end),
    start,
    end,
  };
}

/** The start and end of the line, if the tag is alone on it, and so takes the line with it. */
function ownLine(text: string, { sign, start, end }: Tag): [number, number] | undefined {
  if (!/[#^/!>=]/.test(sign)) return undefined;
  let from = start;
  while (text[from - 1] === ' ' || text[from - 1] === '\t') from--;
  const rest = /[ \t]*(?:\r?\n|$)/y;
  rest.lastIndex = end;
  const isAlone = (from === 0 || text[from - 1] === '\n') && rest.test(text);
  return isAlone ? [from, rest.lastIndex] : undefined;
}

function delimitersOf(text: string, tag: Tag): Delimiters {
  const [, open, close] = /^([^\s=]+)\s+([^\s=]+)\s*=$/.exec(tag.name) ?? [];
  if (open && close) return [open, close];
  throw mistake(text, tag.start, `${tag.text} must name two delimiters, as in {{=<% %>=}}`);
}

function nodeOf(text: string, tag: Tag, indent: string): Node {
  const { sign } = tag;
  if (sign === '<' || sign === '$')
    throw mistake(text, tag.start, `${tag.text} uses inheritance. Use a partial`);
  if (sign === '>' && tag.name) return { kind: 'partial', name: tag.name, indent };
  if (!/^(?:\.|[^\s.(){}"]+(?:\.[^\s.(){}"]+)*)$/.test(tag.name))
    throw mistake(text, tag.start, `${tag.text.slice(0, 60)} must hold a name, such as user.id`);
  const name = tag.name === '.' ? [] : tag.name.split('.');
  if (sign === '#' || sign === '^')
    return { kind: 'section', name, isInverted: sign === '^', nodes: [] };
  return { kind: 'value', name, isRaw: sign !== '' };
}

/** Throws a `MustacheError` that names the line of a mistake. */
export function parseMustache(text: string): Node[] {
  const root: Node[] = [];
  const open: { tag: Tag; nodes: Node[] }[] = [];
  let delimiters: Delimiters = ['{{', '}}'];
  let at = 0;
  for (let start = text.indexOf('{{'); start >= 0; start = text.indexOf(delimiters[0], at)) {
    const tag = tagAt(text, start, delimiters);
    const nodes = open.at(-1)?.nodes ?? root;
    const [from, to] = ownLine(text, tag) ?? [start, tag.end];
    if (from > at) nodes.push({ kind: 'text', text: text.slice(at, from) });
    at = to;
    if (tag.sign === '=') delimiters = delimitersOf(text, tag);
    else if (tag.sign === '/') {
      if (open.pop()?.tag.name !== tag.name)
        throw mistake(text, start, `${tag.text} closes no section that is open there`);
    } else if (tag.sign !== '!') {
      const node = nodeOf(text, tag, text.slice(from, start));
      nodes.push(node);
      if (node.kind === 'section' && open.push({ tag, nodes: node.nodes }) > MAX_DEPTH)
        throw mistake(text, start, `sections are nested over ${MAX_DEPTH} deep`);
    }
  }
  const unclosed = open.at(-1)?.tag;
  if (unclosed) throw mistake(text, unclosed.start, `${unclosed.text} is never closed`);
  if (at < text.length) root.push({ kind: 'text', text: text.slice(at) });
  return root;
}

/** A partial that is alone on its line gives each of its lines that line's indentation. */
export const indented = (text: string, indent: string): string =>
  indent ? text.replace(/^(?=.)/gm, indent) : text;
