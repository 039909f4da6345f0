import type { Node } from '@xmldom/xmldom';
import xpath from 'xpath';
import { messageOf } from '../config/user-error.js';
import { xmlDocumentOf } from '../http/bodies/xml.js';
import { onceEach } from '../http/once-each.js';

interface Result {
  toArray?(): { textContent: string | null }[];
  booleanValue(): boolean;
  stringValue(): string;
}

/** The part of the library that its types leave out. */
const library = xpath as unknown as {
  parse(path: string): { evaluate(options: object): Result };
  XBoolean: new () => Result;
};

/** Clients choose their own prefixes, so a name is matched by its local part alone. */
const withoutPrefixes = (path: string): string =>
  path.replace(/("[^"]*"|'[^']*')|[A-Za-z_][\w.-]*:(?=[A-Za-z_*])/g, '$1');

type Text = { readonly text: string };

/** A copy of the body's document in which no name has a namespace. */
const bareDocumentOf = onceEach((body: Text): Node | undefined => {
  const copy = xmlDocumentOf({ text: body.text });
  for (const element of copy?.getElementsByTagName('*') ?? []) {
    const attributes = [...element.attributes].filter(({ name }) => !/^xmlns\b/.test(name));
    for (const node of [element, ...attributes]) {
      Object.assign(node, { prefix: null, namespaceURI: null });
    }
  }
  return copy;
});

/** Gives the text of each node found, or the value computed. A mistake comes back as a sentence. */
export function compileXpath(path: string): ((body: Text) => string[]) | string {
  try {
    const parsed = library.parse(withoutPrefixes(path));
    const select = (node: unknown): string[] => {
      const result = parsed.evaluate({ node });
      if (result.toArray) return result.toArray().map((one) => one.textContent?.trim() ?? '');
      return result instanceof library.XBoolean && !result.booleanValue()
        ? []
        : [result.stringValue()];
    };
    // An unknown function shows only when the path is run.
    select(bareDocumentOf({ text: '<empty/>' }));
    return (body) => {
      const document = bareDocumentOf(body);
      return document ? select(document) : [];
    };
  } catch (error) {
    return `"${path}" is no XPath 1.0 (${messageOf(error)}). Write one such as //order/@id.`;
  }
}
