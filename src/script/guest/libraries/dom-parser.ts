import { DOMParser, type Document, Node } from '@xmldom/xmldom';
import type { XmlIn } from '../response.js';

/** Takes a text for XML unless it is told otherwise, as older versions did. */
class LenientParser extends DOMParser {
  override parseFromString(text: string, type = 'text/xml'): Document {
    return super.parseFromString(text.trimStart(), type);
  }
}

export const create = (): unknown => LenientParser;

export const xmlIn: XmlIn = (value) => (value instanceof Node ? value.toString() : undefined);
