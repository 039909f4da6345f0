import type { Place } from '../../config/place.js';
import type { Losses } from '../translation/losses.js';
import { Untranslatable } from '../translation/part.js';
import { hasStatusLine } from './branches.js';
import {
  type Assignment,
  holds,
  type Node,
  nodesIn,
  outlineOf,
  plainText,
  SLOTS,
  trimmed,
} from './nodes.js';

/** One HTTP response, as a file spells it. */
export interface Reply {
  /** What is assigned before the body. */
  assignments: Assignment[];
  /** Nothing without a status line. */
  status: Node[] | undefined;
  headers: [name: string, value: Node[]][];
  delay: string | undefined;
  body: Node[];
}

/** Where the file that is being translated reports its losses. */
export interface Reporting {
  place: Place;
  losses: Losses;
}

/** Files are often saved from `curl -i`, with headers that were true of that one connection. */
const OF_THE_CONNECTION = /^(?:content-length|transfer-encoding|connection|keep-alive)$/i;
const MAX_HEAD_LINES = 100;
const STATUS = /^HTTP\/[\d.]+\s+(\S+)/;
const HEADER = /^([\w!#$%&'*+.^`|~-]+)\s*:\s*(.*)$/s;
const INTERIM = /^HTTP\/[\d.]+ 1\d\d\b.*\n\s*(?=HTTP\/)/;

/** Milliseconds, or a random number of them. */
export function delayOf(nodes: Node[], { place, losses }: Reporting): string | undefined {
  const [only, more] = nodes;
  const range = only?.kind === 'value' && !more && only.value.range;
  if (range) return `${Math.max(0, range[0])}ms..${Math.max(0, range[1])}ms`;
  const length = Number(plainText(nodes));
  if (length >= 0) return length > 0 ? `${length}ms` : undefined;
  losses.note(place, 'the delay is left out. It must be a number, or "num_between" two numbers.');
  return undefined;
}

const slotsIn = (part: string, nodes: Node[]): Node[] =>
  nodesIn(part, nodes).filter(({ kind }) => kind !== 'text');

/** Code and files are no templates, so what their body assigns is set before them. */
function withBody(reply: Reply, body: Node[]): Reply {
  if (!holds(body, ({ kind }) => kind === 'code' || kind === 'inject' || kind === 'answer'))
    return { ...reply, body };
  const assignments = [...reply.assignments, ...body.filter((node) => node.kind === 'assignment')];
  return { ...reply, assignments, body: body.filter(({ kind }) => kind !== 'assignment') };
}

/** Whether a line that is neither status nor header still stands in the head. */
function isStray([line = '', ...later]: string[], hasBegun: boolean): boolean {
  // A body that follows the headers at once is plain to see.
  if (/^\s*[{["<\ufdd1]/.test(line)) return false;
  return later.some((one) => (hasBegun ? !one.trim() : STATUS.test(one.trim())));
}

export function replyOf(nodes: Node[], reporting: Reporting): Reply {
  const hidden = nodes.find((node) => node.kind === 'loop' && hasStatusLine([node]));
  if (hidden?.kind === 'loop')
    throw new Untranslatable(hidden.place, `a status line inside "${hidden.name}" is not read.`);

  const reply: Reply = {
    assignments: [],
    status: undefined,
    headers: [],
    delay: undefined,
    body: [],
  };
  const lines = outlineOf(nodes).trim().replace(INTERIM, '').split('\n');
  let at = 0;
  for (; at < lines.length; at++) {
    const whole = lines[at] ?? '';
    const line = whole
      .replace(SLOTS, (slot, index) => (nodes[index]?.kind === 'assignment' ? '' : slot))
      .trim();
    const [, status] = STATUS.exec(line) ?? [];
    const [, name, value = ''] = HEADER.exec(line) ?? [];
    const hasBegun = reply.status !== undefined || reply.headers.length > 0;
    if (hasBegun && !whole.trim()) break;
    if (line && !status && !name) {
      if (!isStray([line, ...lines.slice(at + 1, at + MAX_HEAD_LINES)], hasBegun)) break;
      const shown = line.replace(SLOTS, '…').slice(0, 40);
      reporting.losses.note(reporting.place, `"${shown}" is no header, and is ignored.`);
    }

    reply.assignments.push(...slotsIn(whole, nodes).filter((node) => node.kind === 'assignment'));
    if (status) reply.status = nodesIn(status, nodes);
    else if (name?.toLowerCase() === 'response-delay')
      reply.delay = delayOf(nodesIn(value, nodes), reporting);
    else if (name && !OF_THE_CONNECTION.test(name))
      reply.headers.push([name, nodesIn(value, nodes)]);
  }
  const [first] = nodesIn(lines[at]?.trim() ?? '', nodes);
  if (reply.status && first && (first.kind === 'loop' || first.kind === 'value'))
    throw new Untranslatable(reporting.place, 'the names of headers must be written out.');
  return withBody(reply, trimmed(nodesIn(lines.slice(at).join('\n'), nodes)));
}
