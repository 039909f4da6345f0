import { type Tag, tokensOf } from './tokens.js';
import { parseValue, SelmerError, type Value } from './values.js';

/** A tag, and what follows it up to the next tag of its block. */
export interface Branch {
  tag: Tag;
  nodes: Node[];
}

export type Node =
  | { kind: 'text'; text: string }
  | { kind: 'value'; value: Value }
  | { kind: 'block'; branches: [Branch, ...Branch[]] }
  | Tag;

/** The tags that open a block, each with those that may divide it. */
const BLOCKS = new Map([
  ['if', ['elif', 'else']],
  ['unless', ['else']],
  ['ifequal', ['else']],
  ['ifunequal', ['else']],
  ['for', ['empty']],
  ['with', []],
  ['safe', []],
  ['block', []],
]);

const MAX_DEPTH = 50;

type Open = [Branch, ...Branch[]];

function mayDivide(block: Open, { name }: Tag): boolean {
  const isFinished = /^(?:else|empty)$/.test(block.at(-1)?.tag.name ?? '');
  return !isFinished && BLOCKS.get(block[0].tag.name)?.includes(name) === true;
}

/** Parses Selmer, the template language that moclojer uses. Throws a `SelmerError`. */
export function parseSelmer(text: string): Node[] {
  const root: Node[] = [];
  const open: Open[] = [];
  for (const token of tokensOf(text)) {
    const block = open.at(-1);
    const nodes = block?.at(-1)?.nodes ?? root;
    if (token.kind === 'text') nodes.push(token);
    else if (token.kind === 'value') nodes.push({ kind: 'value', value: parseValue(token.inside) });
    else if (BLOCKS.has(token.name)) {
      const branches: Open = [{ tag: token, nodes: [] }];
      nodes.push({ kind: 'block', branches });
      if (open.push(branches) > MAX_DEPTH)
        throw new SelmerError(`blocks are nested more than ${MAX_DEPTH} deep.`);
    } else if (block && token.name === `end${block[0].tag.name}`) open.pop();
    else if (block && mayDivide(block, token)) block.push({ tag: token, nodes: [] });
    else if (/^(?:end\w+|else|elif|empty)$/.test(token.name))
      throw new SelmerError(`${token.written} belongs to no open block. Remove it, or open one.`);
    else nodes.push(token);
  }
  const tag = open.at(-1)?.[0].tag;
  if (tag) throw new SelmerError(`${tag.written} is never closed. Add {% end${tag.name} %}.`);
  return root;
}

/** The author's own text, with `0` for each value. Of a block, the first branch that has any. */
export const outlineOf = (nodes: Node[]): string =>
  nodes
    .map((node) => {
      if (node.kind !== 'block') return node.kind === 'text' ? node.text : '0';
      return node.branches.map((one) => outlineOf(one.nodes)).find((one) => one.trim()) ?? '';
    })
    .join('');
