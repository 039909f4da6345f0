import { type Attr, XMLSerializer } from '@xmldom/xmldom';
import { changesFrom } from '../../http/headers.js';
import { HttpError } from '../../http/http-error.js';
import type { MockRequest } from '../../http/request.js';
import type { Delivery, Overlay } from '../../responses/kind.js';
import { wholeBody } from '../../responses/whole-body.js';
import type { Part, Wsdl } from './wsdl-files.js';
import { DECLARATION, XML_TYPE } from './xml.js';

const ASKS_FOR_PART = /^(?:wsdl|xsd)(?:=|$)/i;

function addressesIn({ root }: Part): Attr[] {
  const bindings = ['soap', 'soap12'].map((name) => `http://schemas.xmlsoap.org/wsdl/${name}/`);
  const addresses = bindings.flatMap((one) => [...root.getElementsByTagNameNS(one, 'address')]);
  const endpoints = [...root.getElementsByTagNameNS('http://www.w3.org/ns/wsdl', 'endpoint')];
  return [
    ...addresses.flatMap((one) => one.getAttributeNode('location') ?? []),
    ...endpoints.flatMap((one) => one.getAttributeNode('address') ?? []),
  ];
}

/** The URL that the client called. Its other queries stay, since the mock may filter on them. */
function urlFor({ origin, path, search }: MockRequest, ...more: string[]): string {
  const kept = search.split(/^\?|&/).filter((pair) => pair && !ASKS_FOR_PART.test(pair));
  const query = [...kept, ...more].join('&');
  return `${origin}${path}${query && `?${query}`}`;
}

function textOf(part: Part, request: MockRequest): string {
  const point = (attribute: Attr, url: string): void =>
    attribute.ownerElement?.setAttribute(attribute.name, url);
  // All requests share the document, so each sets every location anew.
  for (const address of addressesIn(part)) point(address, urlFor(request));
  for (const [location, { kind, name }] of part.imports) {
    point(location, urlFor(request, name ? `${kind}=${encodeURIComponent(name)}` : kind));
  }
  return DECLARATION + new XMLSerializer().serializeToString(part.root);
}

function notAllowed({ method, path }: MockRequest, hasWsdl: boolean): Delivery {
  const more = hasWsdl ? `, or GET ${path}?wsdl for its WSDL` : '';
  const message = `This SOAP service takes no plain ${method}. POST an envelope to it${more}.`;
  return (exchange) => {
    exchange.lastChanges = changesFrom([...(exchange.lastChanges?.lines ?? []), 'Allow', 'POST']);
    exchange.fail(new HttpError(405, message));
  };
}

/** Answers any request but a POST. A part is found by name among those read at load. */
export function serveWsdl(wsdl: Wsdl | undefined, request: MockRequest, own: Overlay): Delivery {
  const [key, name] = [...request.query].find(([one]) => ASKS_FOR_PART.test(one)) ?? [];
  if (key === undefined || !request.isRead) return notAllowed(request, wsdl !== undefined);
  if (!wsdl) {
    throw new HttpError(404, 'This SOAP service has no WSDL. Give it "wsdl" or "wsdl-file".');
  }
  const part = wsdl.parts.find((one) => one.kind === key.toLowerCase() && one.name === name);
  if (!part) {
    throw new HttpError(404, `The WSDL imports no "${name}". See ${request.path}?wsdl.`);
  }
  return wholeBody({ ...own, code: 200 }, textOf(part, request), XML_TYPE);
}
