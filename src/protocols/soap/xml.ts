import { DOMParser, type Document, type Element, type ParseError } from '@xmldom/xmldom';
import { offsetIn, positionIn } from '../../config/excerpt.js';
import type { Place } from '../../config/place.js';
import { messageOf } from '../../config/user-error.js';
import { markup } from '../../template/languages/markup.js';

export const DECLARATION = '<?xml version="1.0" encoding="utf-8"?>\n';
export const XML_TYPE = 'text/xml; charset=utf-8';

/** Why a text is not well-formed. */
export class XmlMistake {
  constructor(
    readonly reason: string,
    readonly offset: number,
  ) {}
}

const OWN_DECLARATION = /^\s*<\?xml\s[^>]*>/;
// The parser lets a bare "&" pass, and that is the commonest mistake.
const AMPERSANDS =
  /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)/gs;

export const escaped = (text: string): string => markup.escape(text, '', false);

/** What is sent is UTF-8, whatever its source declared. */
export const withoutDeclaration = (text: string): string =>
  text.replace(OWN_DECLARATION, '').trim();

/** Not by `children`, which builds a live list each time that it is read. */
export function childrenOf(parent: Element | undefined, name?: string): Element[] {
  const found: Element[] = [];
  for (let child = parent?.firstChild; child; child = child.nextSibling) {
    const isWanted = child.nodeType === child.ELEMENT_NODE && (!name || child.localName === name);
    if (isWanted) found.push(child as Element);
  }
  return found;
}

function inPlainWords(text: string, complaint: string, offset: number): XmlMistake {
  const [, open, closing] = /tag mismatch: "(.*)" != "(.*)"/.exec(complaint) ?? [];
  if (open) {
    // The parser keeps no position for an end tag.
    const at = text.indexOf(`</${closing}`, offset);
    return new XmlMistake(`</${closing}> comes where </${open}> is due`, Math.max(at, offset));
  }
  const unclosed = /^unclosed xml tag.*[:,] (.*)/.exec(complaint)?.[1];
  if (unclosed) return new XmlMistake(`<${unclosed}> is not closed`, offset);
  const isUnbound = complaint.includes('NamespaceError');
  return new XmlMistake(isUnbound ? 'a prefix has no xmlns declaration' : complaint, offset);
}

/** Stricter than the parser of request bodies, since a SOAP stack is, and it says what is wrong. */
export function parseXml(written: string): Document | XmlMistake {
  const text = written.replace(OWN_DECLARATION, (found) => found.replace(/[^\r\n]/g, ' '));
  for (const { 0: found, index } of text.matchAll(AMPERSANDS)) {
    if (found === '&') return new XmlMistake('"&" must be written as "&amp;"', index);
  }
  let complaint: string | undefined;
  const parser = new DOMParser({
    // By default it also changes the characters that only XML 1.1 takes for line ends.
    normalizeLineEndings: (source) => source.replace(/\r\n?/g, '\n'),
    onError(_level, message) {
      if (message.startsWith('Unicode replacement character')) return;
      complaint ??= message;
      throw new Error(message);
    },
  });
  try {
    return parser.parseFromString(text, 'text/xml');
  } catch (error) {
    const { lineNumber, columnNumber } = (error as ParseError).locator ?? {};
    const offset = offsetIn(text, { line: lineNumber || 1, column: columnNumber || 1 });
    return inPlainWords(text, complaint ?? messageOf(error), offset);
  }
}

export const describeMistake = (text: string, { reason, offset }: XmlMistake): string =>
  `${reason} (line ${positionIn(text, offset).line})`;

/** Reports at the tag or the "&" nearest before `offset`, however the config quotes the text. */
export function reportInXml(place: Place, text: string, offset: number, message: string): void {
  const mark = text[offset] === '&' ? '&' : '<';
  const count = text.slice(0, offset + 1).split(mark).length - 1;
  if (count > 0) place.errorAtMark(message, mark, count - 1);
  else place.error(message);
}

export function reportMistake(place: Place, what: string, text: string, mistake: XmlMistake): void {
  const reason = place.source.file ? mistake.reason : describeMistake(text, mistake);
  reportInXml(place, text, mistake.offset, `${what} is not well-formed XML: ${reason}.`);
}
