import { brief, isMap, isStructure, type JsonMap } from '../../config/json.js';
import { call, type Piece, printing, templateOf } from '../translation/handlebars.js';
import { entriesOf, itemsOf, type Part, textOf } from '../translation/part.js';
import { expressionOf, type Vocabulary, xpathExpression } from './expressions.js';
import { type Reading, singleText, textIn } from './reading.js';
import { parseTerm } from './template-syntax.js';

export type Scope = Reading & Vocabulary;

type Bit = { text: string } | { expression: string };

const SLOT = /\{\{([^{}]+)\}\}/;

function bitsOf(part: Part, scope: Scope): Bit[] {
  const bits = (singleText(part) ?? '').split(SLOT).map((source, at): Bit => {
    if (at % 2 === 0) return { text: source };
    const term = parseTerm(source);
    const expression = xpathExpression(source.trim()) ?? (term && expressionOf(term, scope));
    if (expression) return { expression };
    scope.losses.note(part.place, `{{${brief(source.trim())}}} is not known, so it gives nothing.`);
    return { text: '' };
  });
  return bits.filter((bit) => !('text' in bit) || bit.text);
}

const joined = (bits: Bit[]): string =>
  templateOf(bits.map((bit): Piece => ('text' in bit ? bit : printing(bit.expression))));

/** A text with mockd's `{{…}}` as a template of ours. */
export const templateFrom = (part: Part, scope: Scope): string => joined(bitsOf(part, scope));

const ALWAYS_TEXT =
  /^\((?:uuid\)|now\)|(?:method|path|concat|pathParam|faker|substr|uppercase|lowercase|randomString|topic|clientId|device)\b)/;

/** mockd's JSON has a text wherever a template stood. Only a schema gives it another type. */
function leafOf(part: Part, scope: Scope): string {
  const bits = bitsOf(part, scope);
  const [only, other] = bits;
  const isTyped = scope.protocol === 'graphql' || scope.protocol === 'grpc';
  if (isTyped || !only || other || 'text' in only || ALWAYS_TEXT.test(only.expression))
    return joined(bits);
  return joined([{ expression: call('concat', ["''", only.expression]) }]);
}

/** Data whose texts are templates. */
export function dataFrom(part: Part, scope: Scope): unknown {
  const { value, place } = part;
  if (typeof value === 'string') return leafOf(part, scope);
  if (Array.isArray(value)) return itemsOf(part).map((one) => dataFrom(one, scope));
  if (!isMap(value)) return value ?? null;
  return Object.fromEntries(
    entriesOf(part).map(([key, one]) => [
      templateFrom({ value: key, place }, scope),
      dataFrom(one, scope),
    ]),
  );
}

/** The key that holds a body or a message. None if it is empty. */
export function contentFrom(part: Part, scope: Scope): JsonMap {
  if (isStructure(part.value)) return { json: dataFrom(part, scope) };
  const text = textOf(part);
  if (!text) return {};
  return SLOT.test(text) ? { template: templateFrom(part, scope) } : { raw: text };
}

/** A file with templates is translated now, and any other is read on each request. */
export function fileContentFrom(part: Part, scope: Scope): JsonMap {
  const file = scope.locate(textOf(part) ?? '', part.place);
  scope.watched.add(file);
  const text = textIn(file);
  return text && SLOT.test(text) ? contentFrom({ ...part, value: text }, scope) : { file };
}
