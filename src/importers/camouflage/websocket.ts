import { isMap, type JsonMap, jsonIn, stringifyJson } from '../../config/json.js';
import { Untranslatable } from '../translation/part.js';
import { allOf } from '../translation/when.js';
import { Brancher, isBlank, type Tree } from './branches.js';
import { type Node, nodesIn, outlineOf, SLOT, templateFor } from './nodes.js';
import { delayOf, type Reporting } from './reply.js';
import { outcomesOf } from './responses.js';
import { applied, constant, single } from './values.js';

const AUDIENCES = new Map([
  ['self', undefined],
  ['broadcast', 'all'],
  ['emit', 'others'],
]);

const STRING_OR_SLOT = new RegExp(String.raw`"(?:\\.|[^"\\])*"|${SLOT.source}`, 'g');

/** Goes before a slot that stood outside quotes, and got them only so that the file parses. */
const BARE = '\ufdd3';
const BARE_SLOT = new RegExp(`"${BARE}(${SLOT.source})"`, 'g');

/** The JSON of a file, with slots in its texts. */
function fieldsOf(nodes: Node[], { place }: Reporting): JsonMap {
  const quoting = (one: string, index?: string): string => (index ? `"${BARE}${one}"` : one);
  const fields = jsonIn(outlineOf(nodes).replace(STRING_OR_SLOT, quoting));
  if (isMap(fields)) return fields;
  const form = 'a JSON map with "self", "broadcast" or "emit"';
  throw new Untranslatable(place, `a WebSocket mock must be ${form}, with helpers in its values.`);
}

/** A `json` that is one expression would take the type of its value. */
function asText(nodes: Node[]): Node[] {
  const [only, more] = nodes;
  if (only?.kind !== 'value' || more || only.value.isText) return nodes;
  return [{ ...only, value: applied('concat', constant(''), single(only.value)) }];
}

/** Every message is JSON, so a text is sent in quotes. */
function contentOf(value: unknown, nodes: Node[], prelude: string): JsonMap {
  const text = stringifyJson(value).replace(BARE_SLOT, '$1');
  if (!SLOT.test(text)) return text.includes('{{') ? { raw: text } : { json: value };
  if (typeof value === 'string' && !value.startsWith(BARE))
    return { json: prelude + templateFor(asText(nodesIn(value, nodes))) };
  const template = prelude + templateFor(nodesIn(text, nodes));
  const isOneValue =
    typeof value === 'string' && !prelude && nodesIn(text, nodes)[0]?.kind === 'value';
  return isOneValue ? { json: template } : { template };
}

function messagesIn(all: Node[], reporting: Reporting): JsonMap[] {
  const nodes = all.filter(({ kind }) => kind !== 'assignment');
  const { delay: written, ...fields } = fieldsOf(nodes, reporting);
  const delay = delayOf(nodesIn(String(written ?? '').replace(BARE, ''), nodes), reporting);
  const assignments = templateFor(all.filter(({ kind }) => kind === 'assignment'));
  let prelude = templateFor(nodes).includes('getVar') ? assignments : '';
  const messages = Object.entries(fields).flatMap(([key, value]) => {
    if (!AUDIENCES.has(key))
      reporting.losses.note(reporting.place, `"${key}" is ignored. Use self, broadcast or emit.`);
    if (!AUDIENCES.has(key) || !value) return [];
    const to = AUDIENCES.get(key);
    const content = contentOf(value, nodes, prelude);
    // The messages of one reply share their variables.
    if (SLOT.test(stringifyJson(value))) prelude = '';
    return [{ ...(to && { to }), ...content }];
  });
  return messages.map((one, at) => (at === 0 && delay ? { delay, ...one } : one));
}

/** The messages that a connection.mock or a message.mock sends. */
export function messagesOf(all: Node[], reporting: Reporting): JsonMap[] {
  const brancher = new Brancher();
  const grow = (nodes: Node[]): Tree => {
    // A choice inside a text is left to that text's template.
    const outside = outlineOf(nodes).replace(/"(?:\\.|[^"\\])*"/g, '');
    const choice = nodesIn(outside, nodes).find((node) => node.kind === 'choice');
    if (!choice) return { kind: 'leaf', nodes };
    if (choice.test.when) return brancher.fork(nodes, nodes.indexOf(choice), grow);
    const remedy = 'Test a plain field, or move the condition inside a text.';
    throw new Untranslatable(choice.place, `this cannot choose between messages. ${remedy}`);
  };
  return outcomesOf(grow(all)).flatMap(({ tree, claims, before }) => {
    if (tree.kind !== 'leaf' || isBlank(tree)) return [];
    const messages = messagesIn([...before, ...tree.nodes], reporting);
    return messages.map((one) => (claims.length > 0 ? { when: allOf(claims), ...one } : one));
  });
}
