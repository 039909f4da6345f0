// Reads a large file several times faster than `parseYaml`, if it is plain: no anchors, no tags and
// nothing to remark on. js-yaml finds only the structure. What a word means is still up to `yaml`.
import {
  COLLECTION_STYLE,
  EVENT_ID,
  type Event,
  getScalarValue,
  parseEvents,
  SCALAR_STYLE,
  type ScalarEvent,
  YAMLException,
} from 'js-yaml';
import { isScalar, type ScalarTag, Schema } from 'yaml';
import type { JsonMap } from './json.js';
import { locator, type YamlDocument } from './yaml-document.js';
import { MAX_YAML, settleNumber } from './yaml-review.js';

class NotPlain extends Error {}

const MAX_DEPTH = 100;
/**
 * Where the two parsers part: a byte-order mark; a line that begins with a tab, `...` or an indented
 * `---`; a blank line after an escaped line break; spaces at the very end.
 */
const CORNERS = /\uFEFF|(?:^|\n)(?: *\t|\.\.\.| +---)|\\\n *\n| $/;
/** They part on such a block of text, too. */
const endsInSpaces = (block: string): boolean => block.includes(' ', block.trimEnd().length);

const WORDS = new Schema({ schema: 'core' }).tags.filter((tag): tag is ScalarTag => 'test' in tag);

function refuse(): never {
  throw new NotPlain();
}

function meaningOf(word: string): unknown {
  const tag = WORDS.find(({ test }) => test?.test(word));
  const meaning = tag ? tag.resolve(word, refuse, { intAsBigInt: true }) : word;
  return isScalar(meaning) ? meaning.value : meaning;
}

function isPlain(event: Event, at: number): boolean {
  if (event.type === EVENT_ID.DOCUMENT) return at === 0 && event.directives.length === 0;
  if (event.type === EVENT_ID.ALIAS) return false;
  return event.type === EVENT_ID.POP || (event.tagStart < 0 && event.anchorStart < 0);
}

function build(text: string, events: Event[], respelled: Set<number>): unknown {
  let at = 1;
  const next = (): Event => events[at++] ?? refuse();

  const scalar = (event: ScalarEvent, isKey: boolean): unknown => {
    const source = getScalarValue(text, event);
    if (event.style >= SCALAR_STYLE.LITERAL_BLOCK && endsInSpaces(source)) refuse();
    if (event.style !== SCALAR_STYLE.PLAIN) return source;
    const word = { source, value: meaningOf(source) };
    const number = settleNumber(word, isKey);
    if (number !== undefined) respelled.add(number);
    return word.value;
  };

  const map = (isFlow: boolean): JsonMap => {
    const result: JsonMap = {};
    for (let event = next(); event.type !== EVENT_ID.POP; event = next()) {
      const key =
        event.type === EVENT_ID.SCALAR ? String(scalar(event, true) ?? refuse()) : refuse();
      const held = next();
      const hasNoValue = isFlow && held.type === EVENT_ID.SCALAR && held.valueStart < 0;
      if (hasNoValue || key === '<<' || key === '__proto__' || Object.hasOwn(result, key)) refuse();
      result[key] = node(held);
    }
    return result;
  };

  const node = (event: Event): unknown => {
    if (event.type === EVENT_ID.SCALAR) return scalar(event, false);
    if (event.type === EVENT_ID.MAPPING) return map(event.style === COLLECTION_STYLE.FLOW);
    const list: unknown[] = [];
    for (let item = next(); item.type !== EVENT_ID.POP; item = next()) list.push(node(item));
    return list;
  };
  const root = next();
  return root.type === EVENT_ID.SCALAR ? refuse() : node(root);
}

/** What `parseYaml` would give. Nothing if the text is not plain, or is no YAML. */
export function parsePlainYaml(text: string): YamlDocument | undefined {
  if (text.length > MAX_YAML || CORNERS.test(text)) return undefined;
  try {
    const events = parseEvents(text, { maxDepth: MAX_DEPTH });
    if (!events.every(isPlain)) return undefined;
    const respelled = new Set<number>();
    const value = build(text, events, respelled);
    return { value, mistakes: [], doubts: [], ...locator(text, respelled) };
  } catch (error) {
    if (error instanceof NotPlain || error instanceof YAMLException) return undefined;
    throw error;
  }
}
