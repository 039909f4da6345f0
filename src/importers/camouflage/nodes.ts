import type { JsonMap } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import { type Piece, printing, templateOf } from '../translation/handlebars.js';
import { Untranslatable } from '../translation/part.js';
import type { Value } from './values.js';

interface Block {
  body: Node[];
  otherwise: Node[];
  place: Place;
  /** The indent of its tags, if they had lines of their own. */
  indent?: string | undefined;
}

export type Choice = Block & { kind: 'choice'; test: Value };

/** JavaScript. That of `code` and `csv` gives the whole answer, and that of `inject` a value. */
export interface Code {
  kind: 'code' | 'inject';
  source: Node[];
  result?: Value;
  place: Place;
}

/** Sets a variable. */
export interface Assignment {
  kind: 'assignment';
  name: string;
  value: Value;
}

/** A part of a .mock file, with its expressions translated. */
export type Node =
  | { kind: 'text'; text: string }
  | { kind: 'value'; value: Value; isRaw: boolean }
  | Assignment
  | Choice
  | (Block & { kind: 'loop'; name: string; args: string })
  | Code
  /** A file, a fault or a proxy, with the keys of our response. */
  | { kind: 'answer'; keys: JsonMap; place: Place }
  | { kind: 'separator'; place: Place };

export const textNode = (text: string): Node => ({ kind: 'text', text });

export const holds = (nodes: Node[], test: (node: Node) => boolean): boolean =>
  nodes.some(
    (node) => test(node) || ('body' in node && holds([...node.body, ...node.otherwise], test)),
  );

function trimmedAt(side: 'trimStart' | 'trimEnd', nodes: Node[]): Node[] {
  const result = [...nodes];
  const order = side === 'trimStart' ? [...nodes.keys()] : [...nodes.keys()].reverse();
  for (const at of order) {
    const node = nodes[at] as Node;
    if (node.kind === 'text') {
      result[at] = textNode(node.text[side]());
      if (node.text.trim()) break;
    } else if (node.kind === 'choice') {
      const [body, otherwise] = [trimmedAt(side, node.body), trimmedAt(side, node.otherwise)];
      result[at] = { ...node, body, otherwise };
      break;
    } else if (node.kind !== 'assignment') break;
  }
  return result.filter((node) => node.kind !== 'text' || node.text);
}

export const trimmed = (nodes: Node[]): Node[] =>
  trimmedAt('trimEnd', trimmedAt('trimStart', nodes));

/** The text of nodes that are nothing but text. */
export function plainText(nodes: Node[]): string | undefined {
  const texts = nodes.flatMap((node) => (node.kind === 'text' ? node.text : []));
  return texts.length === nodes.length ? texts.join('') : undefined;
}

// Noncharacters, which no text is allowed to keep.
export const SLOT_MARKS = /[\ufdd1-\ufdd3]/g;
export const SLOT = /\ufdd1(\d+)\ufdd2/;
export const SLOTS = new RegExp(SLOT, 'g');

/** Nodes as one text that can be taken apart, with a slot for each that is no text. */
export const outlineOf = (nodes: Node[]): string =>
  nodes.map((node, at) => (node.kind === 'text' ? node.text : `\ufdd1${at}\ufdd2`)).join('');

/** The nodes in a part of their outline. */
export const nodesIn = (part: string, nodes: Node[]): Node[] =>
  part
    .split(SLOT)
    .flatMap((one, at) => (at % 2 ? (nodes[Number(one)] ?? []) : one ? textNode(one) : []));

export interface Style {
  /** Whether to skip the escaping of values. */
  isRaw?: boolean;
  /** What a text is written as. */
  text?(text: string): Piece[];
  /** The text that stands for the value of an `inject`. */
  inject?(node: Code): string;
}

function writeBlock(node: Extract<Node, Block>, pieces: Piece[], style: Style): void {
  const [name, args] = node.kind === 'choice' ? ['if', node.test.code] : [node.name, node.args];
  const tag = (inside: string): void => {
    const last = pieces.findLast((piece) => !('text' in piece) || piece.text);
    // Handlebars drops a line that has only a tag, so this changes no output.
    const hasLine = node.indent !== undefined && last && 'text' in last && last.text.endsWith('\n');
    const code = `{{${inside}}}`;
    pieces.push(
      ...(hasLine ? [{ text: node.indent ?? '' }, { code }, { text: '\n' }] : [{ code }]),
    );
  };
  tag(`#${name} ${args}`);
  write(node.body, pieces, style);
  if (node.otherwise.length > 0) tag('else');
  write(node.otherwise, pieces, style);
  tag(`/${name}`);
}

/** Matches print one by one, so that `[{{…}}]` in JSON is a list of them. */
function pieceOf({ code, isMatches }: Value, isRaw?: boolean): Piece {
  if (!isMatches) return printing(code, isRaw);
  const match = isRaw ? '{{{this}}}' : '{{this}}';
  return { code: `{{#each ${code}}}${match}{{#unless @last}},{{/unless}}{{/each}}` };
}

function write(nodes: Node[], pieces: Piece[], style: Style): void {
  for (const node of nodes) {
    if (node.kind === 'text') pieces.push(...(style.text?.(node.text) ?? [{ text: node.text }]));
    else if (node.kind === 'value') pieces.push(pieceOf(node.value, node.isRaw || style.isRaw));
    else if (node.kind === 'assignment')
      pieces.push({ code: `{{setVar ${node.name} ${node.value.code}}}` });
    else if ('body' in node) writeBlock(node, pieces, style);
    else if (node.kind === 'inject' && style.inject) pieces.push({ text: style.inject(node) });
    else {
      const what = node.kind === 'separator' ? '"===="' : 'this helper';
      throw new Untranslatable(node.place, `${what} is translated only in a body, outside loops.`);
    }
  }
}

/** Nodes as a template of ours. */
export function templateFor(nodes: Node[], style: Style = {}): string {
  const pieces: Piece[] = [];
  write(nodes, pieces, style);
  return templateOf(pieces);
}
