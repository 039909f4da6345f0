import xmlbuilder from 'xmlbuilder';
import type { XmlIn } from '../response.js';

type End = (this: unknown, ...args: unknown[]) => string;

const documentPrototype: { end: End } = Object.getPrototypeOf(xmlbuilder.begin());
const nodePrototype: object = Object.getPrototypeOf(documentPrototype);

/** The last text built. Only that is sent as XML: any other may have come from the request. */
let built: string | undefined;

export function create(): unknown {
  const { end } = documentPrototype;
  documentPrototype.end = function (...args) {
    built = end.apply(this, args);
    return built;
  };
  return xmlbuilder;
}

export const xmlIn: XmlIn = (value) => {
  if (Object.prototype.isPrototypeOf.call(nodePrototype, value as object)) {
    return (value as { end: End }).end();
  }
  return value === built ? built : undefined;
};
