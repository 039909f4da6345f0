import type { Element } from '@xmldom/xmldom';
import { asText, isMap, type JsonMap } from '../../config/json.js';
import { childrenOf, escaped } from './xml.js';

export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';

const NAME = /^[\p{L}_][\p{L}\p{N}_.:-]*$/u;

/** Text stays text, so that neither `007` nor a long number is changed. */
function valueIn(element: Element): unknown {
  if (/^(?:true|1)$/.test(element.getAttributeNS(XSI, 'nil') ?? '')) return null;
  return childrenOf(element).length > 0 ? dataIn(element) : (element.textContent ?? '').trim();
}

/** An element's children by their local names, with a list where one repeats. */
export function dataIn(element: Element | undefined): JsonMap {
  const groups = new Map<string, unknown[]>();
  for (const child of childrenOf(element)) {
    const name = child.localName ?? '';
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)?.push(valueIn(child));
  }
  return Object.fromEntries([...groups].map(([key, all]) => [key, all.length > 1 ? all : all[0]]));
}

function checked(name: string): string {
  if (NAME.test(name)) return name;
  throw new Error(`the key "${name}" cannot be a name in XML. Rename it, or use "template"`);
}

function elementFor(name: string, value: unknown): string {
  if (Array.isArray(value)) return value.map((one) => elementFor(name, one)).join('');
  if (value === null) return `<${name} xsi:nil="true"/>`;
  if (!isMap(value)) return `<${name}>${escaped(asText(value))}</${name}>`;
  const { _attributes, _text = '', ...children } = value;
  const attributes = Object.entries(isMap(_attributes) ? _attributes : {})
    .map(([key, one]) => ` ${checked(key)}="${escaped(asText(one))}"`)
    .join('');
  return `<${name}${attributes}>${escaped(asText(_text))}${xmlOf(children)}</${name}>`;
}

/** An element for each key. `_attributes` and `_text` are as in a parsed request body. */
export function xmlOf(data: unknown): string {
  if (!isMap(data)) {
    throw new Error('data must be a map to become XML, as in {AddResponse: {AddResult: 3}}');
  }
  return Object.entries(data)
    .map(([name, value]) => elementFor(checked(name), value))
    .join('');
}
