import { devNull } from 'node:os';
import { dirname, relative, resolve } from 'node:path';
import { unescape as decodeLeniently } from 'node:querystring';
import type { Attr, Element } from '@xmldom/xmldom';
import { offsetIn } from '../../config/excerpt.js';
import type { Place } from '../../config/place.js';
import { displayPath, readText, whyUnreadable } from '../../config/read-file.js';
import type { SoapConfig } from '../../config/schema/soap.js';
import { parseXml, reportInXml, reportMistake, XmlMistake } from './xml.js';

const WSDL_ROOTS = new Map([
  ['http://schemas.xmlsoap.org/wsdl/', 'definitions'],
  ['http://www.w3.org/ns/wsdl', 'description'],
]);
const XSD = 'http://www.w3.org/2001/XMLSchema';

/** The WSDL, or a file that it imports. */
export interface Part {
  kind: 'wsdl' | 'xsd';
  /** Its path from the WSDL's folder. Empty for the WSDL itself. */
  name: string;
  root: Element;
  imports: Map<Attr, Part>;
}

export interface Wsdl {
  parts: Part[];
  /** False if some of it is at a URL, or could not be read. */
  isWhole: boolean;
}

interface Text {
  text: string;
  place: Place;
  folder: string;
}

function kindOf({ namespaceURI, localName }: Element): Part['kind'] | undefined {
  if (WSDL_ROOTS.get(namespaceURI ?? '') === localName) return 'wsdl';
  return namespaceURI === XSD && localName === 'schema' ? 'xsd' : undefined;
}

function locationIn(element: Element): Attr | null {
  const namespace = element.namespaceURI ?? '';
  const isImport = /^(?:import|include|redefine|override)$/.test(element.localName ?? '');
  if (!isImport || !(namespace === XSD || WSDL_ROOTS.has(namespace))) return null;
  return element.getAttributeNode(namespace === XSD ? 'schemaLocation' : 'location');
}

function reportAt({ text, place }: Text, element: Element, message: string): void {
  const offset = offsetIn(text, {
    line: element.lineNumber ?? 1,
    column: element.columnNumber ?? 1,
  });
  reportInXml(place, text, offset, message);
}

/** Reads a WSDL and all the files that it leads to, each once. */
class Reader implements Wsdl {
  readonly parts: Part[] = [];
  isWhole = true;
  readonly #byFile = new Map<string, Part | undefined>();
  #folder: string | undefined;

  constructor(
    private readonly place: Place,
    private readonly watched: Set<string>,
  ) {}

  readFile(written: string, report: (fault: string) => void): Part | undefined {
    // The config's own place, since that knows which folder a file must lie in.
    const file = this.place.resolve(written);
    if (file === devNull || this.#byFile.has(file)) return this.#byFile.get(file);
    this.watched.add(file);
    let text: string;
    try {
      text = readText(file, this.place.problems);
    } catch (error) {
      report(`cannot read ${displayPath(file)}: ${whyUnreadable(error)}.`);
      return undefined;
    }
    const place = this.place.inFile(displayPath(file), text);
    return this.read({ text, place, folder: dirname(file) }, file);
  }

  read(source: Text, file = ''): Part | undefined {
    const isFirst = this.#folder === undefined;
    this.#folder ??= source.folder;
    const parsed = parseXml(source.text);
    if (parsed instanceof XmlMistake) {
      reportMistake(source.place, isFirst ? 'the WSDL' : 'this import', source.text, parsed);
      return undefined;
    }
    const root = parsed.documentElement as Element;
    const kind = kindOf(root);
    if (!kind || (isFirst && kind !== 'wsdl')) {
      const fault = `this is no WSDL${isFirst ? '' : ' and no XML Schema'}`;
      const remedy = 'A WSDL starts with <definitions xmlns="http://schemas.xmlsoap.org/wsdl/">.';
      reportAt(source, root, `${fault}: it starts with <${root.nodeName}>. ${remedy}`);
      return undefined;
    }
    const name = isFirst ? '' : relative(this.#folder, file);
    const part: Part = { kind, name, root, imports: new Map() };
    this.parts.push(part);
    this.#byFile.set(file, part);
    for (const element of root.getElementsByTagName('*')) this.#follow(element, part, source);
    return part;
  }

  #follow(element: Element, part: Part, source: Text): void {
    const location = locationIn(element);
    if (!location?.value) return;
    const isRemote = /^(?:[a-z][\w+.-]+:|\/\/)/i.test(location.value);
    const imported = isRemote
      ? undefined
      : this.readFile(resolve(source.folder, decodeLeniently(location.value)), (fault) =>
          reportAt(source, element, `${fault} Put the file there, or give its full URL.`),
        );
    if (imported) part.imports.set(location, imported);
    else if (element.namespaceURI !== XSD) this.isWhole = false;
  }
}

/** Nothing if the config has no WSDL. `place` is that of `soap`, and gets any mistakes. */
export function readWsdl(config: SoapConfig, place: Place, watched: Set<string>): Wsdl | undefined {
  const { wsdl: text, 'wsdl-file': file } = config;
  if (text === undefined && file === undefined) return undefined;
  const at = place.at(text === undefined ? 'wsdl-file' : 'wsdl');
  const reader = new Reader(at, watched);
  if (text === undefined) {
    reader.readFile(file ?? '', (fault) =>
      at.error(`${fault} The path counts from the folder of this file.`),
    );
  } else if (/^[^<]+\.(?:wsdl|xml)$/i.test(text)) {
    at.error('"wsdl" takes the text of a WSDL. For a file, use "wsdl-file".');
  } else reader.read({ text, place: at, folder: at.source.folder });
  return { parts: reader.parts, isWhole: reader.isWhole && reader.parts.length > 0 };
}
