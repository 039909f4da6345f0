import type { Document, Element } from '@xmldom/xmldom';
import { XSI } from './data.js';
import { childrenOf, parseXml, withoutDeclaration, XML_TYPE, XmlMistake } from './xml.js';

export interface Version {
  namespace: string;
  type: string;
}

export const SOAP_11: Version = {
  namespace: 'http://schemas.xmlsoap.org/soap/envelope/',
  type: XML_TYPE,
};
export const SOAP_12: Version = {
  namespace: 'http://www.w3.org/2003/05/soap-envelope',
  type: 'application/soap+xml; charset=utf-8',
};
export const VERSIONS = [SOAP_12, SOAP_11];

export const versionOf = (element: Element | null | undefined): Version | undefined =>
  VERSIONS.find(({ namespace }) => namespace === element?.namespaceURI);

export const bodyOf = (envelope: Element): Element | undefined =>
  childrenOf(envelope, 'Body').find(({ namespaceURI }) => namespaceURI === envelope.namespaceURI);

/** Content may use these without declaring them. */
const prefixesOf = ({ namespace }: Version): string =>
  `xmlns:soap="${namespace}" xmlns:xsi="${XSI}" xmlns:xsd="http://www.w3.org/2001/XMLSchema"`;

export function envelopeOf(version: Version, body: string, header = ''): string {
  const head = header && `<soap:Header>${withoutDeclaration(header)}</soap:Header>`;
  const parts = `${head}<soap:Body>${withoutDeclaration(body)}</soap:Body>`;
  return `<soap:Envelope ${prefixesOf(version)}>${parts}</soap:Envelope>`;
}

const WRAPPER = 'mockover-content';

/** The elements of a text that is to stand inside an envelope. */
export function parseContent(text: string, version = SOAP_11): Element[] | XmlMistake {
  const start = `<${WRAPPER} ${prefixesOf(version)}>`;
  const content = withoutDeclaration(text);
  const parsed: Document | XmlMistake = parseXml(`${start}${content}</${WRAPPER}>`);
  if (!(parsed instanceof XmlMistake)) return childrenOf(parsed.documentElement ?? undefined);
  const reason = parsed.reason
    .replace(new RegExp(`^</${WRAPPER}> comes where </(.*)> is due`), '<$1> is not closed')
    .replace(`comes where </${WRAPPER}> is due`, 'closes nothing');
  const offset = Math.max(parsed.offset - start.length, 0) + text.lastIndexOf(content);
  return new XmlMistake(reason, Math.min(offset, text.trimEnd().length - 1));
}

/** The envelope that content is, if it is one. */
export const envelopeIn = ([first]: Element[]): Element | undefined =>
  first?.localName === 'Envelope' && versionOf(first) ? first : undefined;
