import type { Element } from '@xmldom/xmldom';
import { mediaType } from '../../http/headers.js';
import { onceEach } from '../../http/once-each.js';
import type { MockRequest } from '../../http/request.js';
import { soapAction } from '../../matching/conditions.js';
import { dataIn } from './data.js';
import { bodyOf, SOAP_11, SOAP_12, type Version, versionOf } from './envelope.js';
import { Refusal } from './fault.js';
import { childrenOf, describeMistake, parseXml, XmlMistake } from './xml.js';

/** What a SOAP request asks for. */
export interface Asked {
  actions: string[];
  /** The local name of the Body's first element. */
  element: string | undefined;
  /** With its `args`. */
  request: MockRequest;
}

const parsedOf = onceEach(({ body }: MockRequest) => parseXml(body.text));

/** That of the envelope, or where that is of no use, that of the content type. */
export function versionFor(request: MockRequest): Version {
  const parsed = parsedOf(request);
  const own = parsed instanceof XmlMistake ? undefined : versionOf(parsed.documentElement);
  const isNewer = mediaType(request.header('content-type')) === 'application/soap+xml';
  return own ?? (isNewer ? SOAP_12 : SOAP_11);
}

function envelopeFrom(request: MockRequest): Element {
  const { text } = request.body;
  if (!text.trim()) throw new Refusal('The request is empty. Send a SOAP envelope.');
  if (mediaType(request.header('content-type')).startsWith('multipart/')) {
    throw new Refusal('Attachments and MTOM are not supported. Send the envelope alone.');
  }
  const parsed = parsedOf(request);
  if (parsed instanceof XmlMistake) {
    throw new Refusal(`The request is not well-formed XML: ${describeMistake(text, parsed)}.`);
  }
  if (parsed.doctype) throw new Refusal('A SOAP message may have no DOCTYPE. Leave it out.');
  const root = parsed.documentElement;
  if (root?.localName !== 'Envelope') {
    throw new Refusal(`The request is <${root?.nodeName}>. Put that in a SOAP Envelope's Body.`);
  }
  if (versionOf(root)) return root;
  const found = root.namespaceURI ? `the namespace ${root.namespaceURI}` : 'no namespace';
  const remedy = `Use ${SOAP_11.namespace} (SOAP 1.1) or ${SOAP_12.namespace} (SOAP 1.2).`;
  throw new Refusal(`The Envelope has ${found}. ${remedy}`, 'VersionMismatch');
}

/** Throws a `Refusal` for what is no SOAP message. The body must be loaded. */
export const askedIn = onceEach((request: MockRequest): Asked => {
  const body = bodyOf(envelopeFrom(request));
  if (!body) throw new Refusal('The Envelope has no Body in its own namespace. Add one.');
  const [first] = childrenOf(body);
  return {
    actions: soapAction.valuesOf(request).map(String).filter(Boolean),
    element: first?.localName ?? undefined,
    request: request.continued({ args: dataIn(first) }),
  };
});
