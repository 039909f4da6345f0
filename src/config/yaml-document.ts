import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  type Pair,
  parseDocument,
} from 'yaml';
import { type Position, positionIn } from './excerpt.js';
import type { KeyPath, Part } from './place.js';
import { formatSize } from './size.js';
import { jsonError, noteYamlErrors } from './syntax-errors.js';
import { messageOf } from './user-error.js';
import { MAX_YAML, type Note, review } from './yaml-review.js';

interface Remark {
  position: Position;
  message: string;
}

/** A parsed YAML or JSON text that can say where each value stood. */
export interface YamlDocument {
  value: unknown;
  mistakes: Remark[];
  /** What is valid, and seldom meant. */
  doubts: Remark[];
  locate(path: KeyPath, part: Part): Position;
  /** How a number was written, if that is not how it prints: `1.10`, `007`. */
  spelling(value: number, path: KeyPath): string | undefined;
}

const MAX_ALIASES = 100_000;
const MAX_DOUBTS = 50;

const parse = (text: string): Document =>
  parseDocument(text, {
    merge: true,
    intAsBigInt: true,
    // Its search takes time by the square of a map's size, so `review` finds repeated keys.
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'error',
  });

function pairIn(node: unknown, key: string, document: Document): Pair | undefined {
  const target = isAlias(node) ? node.resolve(document) : node;
  if (isSeq(target)) return target.items.map((one) => pairIn(one, key, document)).find(Boolean);
  if (!isMap(target)) return undefined;
  const named = (name: string): Pair | undefined =>
    target.items.find((pair) => isScalar(pair.key) && pair.key.source === name);
  return named(key) ?? pairIn(named('<<')?.value, key, document);
}

/** The node at `path`, through aliases and merge keys, or the nearest one above it. */
function nodeAt(document: Document, path: KeyPath, part: Part): Node | null {
  let node = document.contents;
  let key: unknown;
  for (const step of path) {
    const parent = isAlias(node) ? node.resolve(document) : node;
    // One value may stand for a list of one.
    if (step === 0 && !isSeq(parent)) continue;
    const pair = isSeq(parent) ? undefined : pairIn(parent, String(step), document);
    const child = isSeq(parent) ? parent.items[step as number] : (pair?.value ?? pair?.key);
    if (!isNode(child)) return node;
    [node, key] = [child, pair?.key];
  }
  return part === 'key' && isNode(key) ? key : node;
}

/** `isJson` changes only the words for a syntax error. */
export function parseYaml(text: string, isJson = false): YamlDocument {
  const mistakes: Remark[] = [];
  const doubts: Remark[] = [];
  const doubt: Note = (offset, message) => {
    if (doubts.length < MAX_DOUBTS) doubts.push({ position: positionIn(text, offset), message });
  };
  const note: Note = (offset, message) => {
    const position = positionIn(text, offset);
    // What follows a syntax error on its line is only an echo of it.
    if (!mistakes.some((one) => one.position.line === position.line)) {
      mistakes.push({ position, message });
    }
  };

  if (text.length > MAX_YAML) {
    const fault = `the file is over ${formatSize(MAX_YAML)}, which only valid JSON may be.`;
    note(0, `${fault} Move large bodies into files, or split it with "include".`);
    return { value: undefined, mistakes, doubts, ...locator('', new Set()) };
  }
  const document = parse(text);
  const respelled = review(document, text, note, doubt);
  const asJson = isJson && document.errors.length > 0 ? jsonError(text) : undefined;
  if (asJson) note(asJson.offset, asJson.message);
  else noteYamlErrors(document.errors, text, note);

  let value: unknown;
  try {
    if (mistakes.length === 0) value = document.toJS({ maxAliasCount: MAX_ALIASES });
  } catch (error) {
    const many = `an anchor is repeated over ${MAX_ALIASES.toLocaleString('en')} times, counting aliases of aliases`;
    const reason = error instanceof ReferenceError ? many : messageOf(error);
    note(0, `the anchors of this file cannot be expanded: ${reason}.`);
  }
  return { value, mistakes, doubts, ...locator(text, respelled) };
}

/** The syntax tree is many times the size of the text, so it is rebuilt only if someone asks. */
export function locator(
  text: string,
  respelled: Set<number>,
): Pick<YamlDocument, 'locate' | 'spelling'> {
  let kept: WeakRef<Document> | undefined;
  const find = (path: KeyPath, part: Part): Node | null => {
    const document = kept?.deref() ?? parse(text);
    kept = new WeakRef(document);
    return nodeAt(document, path, part);
  };
  return {
    locate: (path, part) => positionIn(text, find(path, part)?.range?.[0] ?? 0),
    spelling: (value, path) => {
      const node = respelled.has(value) ? find(path, 'value') : undefined;
      return isScalar(node) ? node.source : undefined;
    },
  };
}
