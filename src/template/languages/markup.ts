import { type Language, printed } from './language.js';
import { followScript, inScriptString, script } from './script.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const entity = (char: string): string => ENTITIES[char] ?? `&#${char.codePointAt(0)};`;

/** XML has no way to write most control characters. */
const writable = (text: string): string => text.replace(/[^\t\n\r -\ufffd]/g, '\ufffd');
const inText = (text: string): string => writable(text).replace(/[&<>"']/g, entity);
const inTag = (text: string): string => writable(text).replace(/[^\w.-]/gu, entity);

const LINK_ATTRIBUTE = /^(?:(?:xlink:)?href|src|(?:form)?action|data)$/;
const HARMLESS_LINK = /^(?:(?:https?|mailto|tel|ftp):|data:image\/(?!svg)|[^:]*(?:[/?#]|$))/i;

/** A spot is empty in text, and otherwise the parts of one of these, joined by spaces. */
type Spot =
  | [place: '' | 'cdata' | 'comment']
  | [place: 'script', inScript: string]
  | [place: 'tag', element: string]
  | [place: 'value', element: string, quote: string, attribute: string];

const partsOf = (spot: string): Spot => spot.split(' ') as Spot;

/** The next spot, and how much of `text` leads to it. Nothing if the text ends where it began. */
function step(spot: Spot, text: string): [Spot, number] | undefined {
  const upTo = (pattern: RegExp, next: (found: string[]) => Spot): [Spot, number] | undefined => {
    const found = pattern.exec(text);
    return found ? [next(found), found.index + found[0].length] : undefined;
  };
  switch (spot[0]) {
    case '':
      return upTo(/<(?:(!--)|(!\[CDATA\[)|([a-z_][\w:.-]*|$))/i, ([, comment, cdata, name]) =>
        name === undefined ? [comment && !cdata ? 'comment' : 'cdata'] : ['tag', name],
      );
    case 'tag':
      return upTo(/(\/?>)|(?:(?<![\w:-])([\w:-]+)\s*)?=\s*(["'])/, ([, end, name, quote]) => {
        if (quote) return ['value', spot[1], quote, name?.toLowerCase() ?? ''];
        return end === '>' && spot[1].toLowerCase() === 'script' ? ['script', ''] : [''];
      });
    case 'value':
      return upTo(spot[2] === '"' ? /"/ : /'/, () => ['tag', spot[1]]);
    case 'script':
      return upTo(/<\/script/i, () => ['']);
    default:
      return upTo(spot[0] === 'cdata' ? /\]\]>/ : /-->/, () => ['']);
  }
}

function follow(start: string, text: string): { spot: string; text: string } {
  let [spot, rest] = [partsOf(start), text];
  for (let next = step(spot, rest); next; next = step(spot, rest)) {
    [spot, rest] = [next[0], rest.slice(next[1])];
  }
  if (spot[0] === 'script') spot = ['script', followScript(spot[1], rest)];
  // Once a link's scheme is settled, it is an attribute like any other.
  const isSettled = spot[0] === 'value' && LINK_ATTRIBUTE.test(spot[3]) && /[:/?#]/.test(rest);
  return { spot: (isSettled ? spot.slice(0, 3) : spot).join(' '), text };
}

function inAttribute(text: string, name = ''): string {
  if (/^on[a-z]+$/.test(name)) return inScriptString(text);
  if (name === 'srcdoc') return inText(inText(text));
  return LINK_ATTRIBUTE.test(name) && !HARMLESS_LINK.test(text) ? 'about:invalid' : inText(text);
}

/** HTML and XML. */
export const markup: Language = {
  commas: false,
  follow,
  escape(value, at) {
    const [spot, text] = [partsOf(at), printed(value)];
    if (spot[0] === 'script') return script.escape(value, spot[1], false);
    if (spot[0] === 'value') return inAttribute(text, spot[3]);
    if (spot[0] === 'cdata') return writable(text).replace(/(?<=^\]?|\]\])>/g, ']]><![CDATA[>');
    return spot[0] === 'tag' ? inTag(text) : inText(text);
  },
};
