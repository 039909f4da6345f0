import {
  type Alias,
  type Document,
  isMap,
  isNode,
  isScalar,
  type Node,
  type Scalar,
  visit,
  type YAMLMap,
} from 'yaml';
import { MAX_NESTING } from './nesting.js';
import { formatSize } from './size.js';

/** In characters, with every alias written out. The parser takes about a second for each million. */
export const MAX_YAML = 32 * 1024 * 1024;

export const QUOTE_IT = 'Put the value in quotes.';
export const UNQUOTED_TEMPLATE = `YAML reads an unquoted {{ as a map. ${QUOTE_IT}`;
export const TOO_DEEP = `this nests more than ${MAX_NESTING} levels deep. Put such a body in a file.`;

export type Note = (offset: number, message: string) => void;

const startOf = (node: Node): number => node.range?.[0] ?? 0;

function checkKeys({ items }: YAMLMap, note: Note): void {
  const seen = new Set<unknown>();
  for (const { key } of items) {
    // Each merge key is a symbol of its own.
    if (!isScalar(key)) continue;
    if (seen.has(key.value)) {
      note(
        startOf(key),
        'this key appears twice in the same map. Remove one, or give the key a list.',
      );
    }
    seen.add(key.value);
  }
}

/** `{code:500}` and `{raw: a, b}` each have a key with no value, which counts as absent. */
function checkValues({ items }: YAMLMap, doubt: Note): void {
  for (const { key, value } of items) {
    if (value !== null || !isScalar(key)) continue;
    const remedy = String(key.value).includes(':')
      ? 'Put a space after the colon.'
      : 'If it is part of the text before the comma, put that text in quotes.';
    doubt(startOf(key), `YAML reads this as a key with no value. ${remedy}`);
  }
}

/** Makes a small integer a number. Gives a number that does not print as it was written. */
export function settleNumber(
  node: Pick<Scalar, 'value' | 'source'>,
  isKey: boolean,
): number | undefined {
  if (typeof node.value === 'bigint' && Number.isSafeInteger(Number(node.value))) {
    node.value = Number(node.value);
  }
  if (typeof node.value !== 'number' || String(node.value) === node.source) return undefined;
  if (!isKey) return node.value;
  node.value = node.source;
  return undefined;
}

/** Follows anchors and aliases in the order of the text, and keeps count of what they add to it. */
function aliasChecker(length: number, note: Note) {
  const anchors = new Map<string, Node>();
  const sizes = new Map<unknown, number>();
  let total = length;
  return {
    anchor(name: string, node: Node): void {
      anchors.set(name, node);
      sizes.set(node, (node.range?.[1] ?? 0) - startOf(node));
    },
    alias(alias: Alias, ancestors: readonly unknown[]): void {
      const { source } = alias;
      const target = anchors.get(source);
      if (!target) {
        note(startOf(alias), `no anchor &${source} comes before this. If it is text, quote it.`);
      } else if (ancestors.includes(target)) {
        note(startOf(alias), `*${source} stands inside its own anchor. Move it out.`);
      } else if (total <= MAX_YAML) {
        const size = sizes.get(target) ?? 0;
        for (const one of ancestors)
          if (sizes.has(one)) sizes.set(one, (sizes.get(one) ?? 0) + size);
        total += size;
        if (total <= MAX_YAML) return;
        const fault = `with its aliases written out, the file passes ${formatSize(MAX_YAML)} here.`;
        note(startOf(alias), `${fault} Put what is repeated in a body file.`);
      }
    },
  };
}

/**
 * Finds what is valid YAML but never what the user meant, and settles numbers.
 * Gives those that were written in another way than they print.
 */
export function review(document: Document, text: string, note: Note, doubt: Note): Set<number> {
  const respelled = new Set<number>();
  const aliases = aliasChecker(text.length, note);
  visit(document, {
    Value(key, node, ancestors) {
      if (node.anchor) aliases.anchor(node.anchor, node);
      if (isScalar(node)) {
        const number = settleNumber(node, key === 'key');
        if (number !== undefined) respelled.add(number);
      } else if (ancestors.length > MAX_NESTING && ancestors.filter(isNode).length >= MAX_NESTING) {
        note(startOf(node), TOO_DEEP);
        return visit.BREAK;
      } else if (isMap(node)) {
        if (text.startsWith('{{', startOf(node))) note(startOf(node), UNQUOTED_TEMPLATE);
        else if (node.flow) checkValues(node, doubt);
        checkKeys(node, note);
      }
      return undefined;
    },
    Alias: (_key, alias, ancestors) => aliases.alias(alias, ancestors),
  });
  return respelled;
}
