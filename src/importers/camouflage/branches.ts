import type { Place } from '../../config/place.js';
import { Untranslatable } from '../translation/part.js';
import { type Assignment, type Choice, holds, type Node, outlineOf, SLOTS } from './nodes.js';
import type { Value } from './values.js';

// Camouflage renders a file and then reads it as a response. We must know status, headers and kind
// at load, so each condition that bears on them becomes a fork between whole responses.

export interface Leaf {
  kind: 'leaf';
  nodes: Node[];
}

export interface Fork {
  kind: 'fork';
  /** What is assigned before the test. */
  before: Assignment[];
  test: Value;
  yes: Tree;
  no: Tree;
  place: Place;
}

export type Tree = Leaf | Fork | { kind: 'chance'; options: Tree[]; place: Place };

export const BLANK: Tree = { kind: 'leaf', nodes: [] };

export const isBlank = (tree: Tree): boolean =>
  tree.kind === 'leaf' &&
  tree.nodes.every(
    (node) => node.kind === 'assignment' || (node.kind === 'text' && !node.text.trim()),
  );

const MAX_FORKS = 256;
const STATUS_LINE = /^[ \t]*HTTP\/\d/m;

const isSeparator = ({ kind }: Node): boolean => kind === 'separator';
const isWholeAnswer = ({ kind }: Node): boolean => kind === 'answer' || kind === 'code';
const isAssignment = (node: Node): node is Assignment => node.kind === 'assignment';

export const hasStatusLine = (nodes: Node[]): boolean =>
  holds(nodes, (node) => node.kind === 'text' && STATUS_LINE.test(node.text));

const textBefore = (nodes: Node[], end: number): string =>
  outlineOf(nodes.slice(0, end).filter((node) => !isAssignment(node)))
    .replace(SLOTS, '?')
    .trimStart();

/** What follows a response, without the responses that would be sent if its condition failed. */
function withoutRivals(rest: Node[]): Node[] {
  const found = rest.findIndex(isSeparator);
  const end = found < 0 ? rest.length : found;
  const rival = rest.slice(0, end).findIndex((node) => hasStatusLine([node]));
  return rival < 0 ? rest : [...rest.slice(0, rival), ...rest.slice(end)];
}

/** Makes the forks of one file, and counts them, since each may double the responses. */
export class Brancher {
  #forks = 0;

  /** The nodes with the choice at `at` made one way, and the other. */
  fork(nodes: Node[], at: number, grow: (nodes: Node[]) => Tree): Fork {
    const { test, body, otherwise, place } = nodes[at] as Choice;
    if (++this.#forks > MAX_FORKS)
      throw new Untranslatable(place, `the conditions make over ${MAX_FORKS} different responses.`);
    const [start, rest] = [nodes.slice(0, at), nodes.slice(at + 1)];
    const kept = start.filter((node) => !isAssignment(node));
    const taking = (branch: Node[]): Tree =>
      grow([...kept, ...branch, ...(hasStatusLine(branch) ? withoutRivals(rest) : rest)]);
    const before = start.filter(isAssignment);
    return { kind: 'fork', before, test, yes: taking(body), no: taking(otherwise), place };
  }

  /** A whole file, in which `====` parts responses to choose from by chance. */
  file = (nodes: Node[]): Tree => {
    const at = nodes.findIndex((node) => node.kind === 'choice' && holds([node], isSeparator));
    if (at >= 0) return this.fork(nodes, at, this.file);
    const separator = nodes.find((node) => node.kind === 'separator');
    if (!separator) return this.#response(nodes);

    const pieces: Node[][] = [[]];
    for (const node of nodes) {
      if (isSeparator(node)) pieces.push(pieces.at(-1)?.filter(isAssignment) ?? []);
      else pieces.at(-1)?.push(node);
    }
    return { kind: 'chance', options: pieces.map(this.#response), place: separator.place };
  };

  #response = (nodes: Node[]): Tree => {
    const first = nodes.findIndex(({ kind }) => kind === 'choice');
    const isInHead = first >= 0 && !/\n[ \t]*\n/.test(textBefore(nodes, first));
    const at = isInHead
      ? first
      : nodes.findIndex((node) => node.kind === 'choice' && holds([node], isWholeAnswer));
    return at < 0 ? { kind: 'leaf', nodes } : this.fork(nodes, at, this.#response);
  };
}
