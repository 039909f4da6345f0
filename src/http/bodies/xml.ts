import { DOMParser, type Document, type Element, Node } from '@xmldom/xmldom';
import type { JsonMap } from '../../config/json.js';
import { onceEach } from '../once-each.js';

type Text = { readonly text: string };

function parse(text: string): Document | undefined {
  // The parser reads no DTD, so an entity from one stays as it was written.
  const onError = (level: string, message: string): void => {
    if (level !== 'warning' && !message.startsWith('entity not found')) throw new Error(message);
  };
  try {
    return new DOMParser({ onError, locator: false }).parseFromString(text.trim(), 'text/xml');
  } catch {
    return undefined;
  }
}

/** The body as a document, parsed once. Nothing if it is not well-formed XML. */
export const xmlDocumentOf = onceEach((body: Text): Document | undefined => parse(body.text));

function declaration(text: string): JsonMap {
  const pairs = [...text.matchAll(/(\w+)\s*=\s*(["'])(.*?)\2/g)];
  return { _attributes: Object.fromEntries(pairs.map(([, name, , value]) => [name, value])) };
}

function entryFor(node: Node): [key: string, value: unknown] | undefined {
  const text = node.nodeValue ?? '';
  if (node.nodeType === Node.ELEMENT_NODE) return [node.nodeName, compact(node)];
  if (node.nodeType === Node.TEXT_NODE) return text.trim() ? ['_text', text] : undefined;
  if (node.nodeType === Node.CDATA_SECTION_NODE) return ['_cdata', text];
  if (node.nodeType === Node.COMMENT_NODE) return ['_comment', text];
  const isDeclaration =
    node.nodeType === Node.PROCESSING_INSTRUCTION_NODE && node.nodeName === 'xml';
  return isDeclaration ? ['_declaration', declaration(text)] : undefined;
}

function compact(node: Node): JsonMap {
  const groups = new Map<string, unknown[]>();
  const attributes = [...((node as Element).attributes ?? [])];
  if (attributes.length > 0) {
    groups.set('_attributes', [Object.fromEntries(attributes.map((one) => [one.name, one.value]))]);
  }
  for (let child = node.firstChild; child; child = child.nextSibling) {
    const [key, value] = entryFor(child) ?? [];
    if (key === undefined) continue;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(value);
  }
  return Object.fromEntries([...groups].map(([key, all]) => [key, all.length > 1 ? all : all[0]]));
}

/** Elements by name, a list where one repeats, with `_attributes` and `_text` inside. */
export function compactXml(body: Text): JsonMap {
  const document = xmlDocumentOf(body);
  if (!document) throw new Error('not well-formed');
  return compact(document);
}
