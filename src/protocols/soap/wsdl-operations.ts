import type { Element } from '@xmldom/xmldom';
import type { Wsdl } from './wsdl-files.js';
import { childrenOf } from './xml.js';

/** The ways in which a request asks for an operation. */
export interface Signs {
  actions: string[];
  /** Local names of the Body's first element. */
  elements: string[];
}

const WSDL2_SOAP = 'http://www.w3.org/ns/wsdl/soap';

const localPart = (element: Element, attribute: string): string =>
  element.getAttribute(attribute)?.replace(/^.*:/, '') ?? '';

const below = (parents: Element[], name: string): Element[] =>
  parents.flatMap((parent) => childrenOf(parent, name));

/** The operations of a WSDL 1.1 or 2.0, by name. */
export function operationsIn(wsdl: Wsdl | undefined): Map<string, Signs> {
  const roots = (wsdl?.parts ?? []).filter(({ kind }) => kind === 'wsdl').map(({ root }) => root);
  const operations = new Map<string, Signs>();
  const signsOf = (operation: Element): Signs => {
    const name = localPart(operation, 'name') || localPart(operation, 'ref');
    if (!operations.has(name)) operations.set(name, { actions: [], elements: [] });
    return operations.get(name) as Signs;
  };

  const messages = new Map(below(roots, 'message').map((one) => [localPart(one, 'name'), one]));
  const interfaces = [...below(roots, 'portType'), ...below(roots, 'interface')];
  for (const operation of below(interfaces, 'operation')) {
    const elements = childrenOf(operation, 'input')
      .flatMap((input) => [input, ...childrenOf(messages.get(localPart(input, 'message')))])
      .map((holder) => localPart(holder, 'element'));
    signsOf(operation).elements.push(...elements.filter(Boolean));
  }
  for (const operation of below(below(roots, 'binding'), 'operation')) {
    const action =
      childrenOf(operation, 'operation')[0]?.getAttribute('soapAction') ??
      operation.getAttributeNS(WSDL2_SOAP, 'action');
    signsOf(operation).actions.push(...(action ? [action] : []));
  }
  return operations;
}
