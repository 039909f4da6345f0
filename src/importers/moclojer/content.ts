import { isMap, isStructure, type JsonMap, jsonIn } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import { isJsonType } from '../../http/headers.js';
import { templateOf, verbatim } from '../translation/handlebars.js';
import type { Losses } from '../translation/losses.js';
import {
  entriesOf,
  isGiven,
  itemsOf,
  oneOrMoreOf,
  type Part,
  textOf,
  Untranslatable,
} from '../translation/part.js';
import type { Scope } from './selmer/expressions.js';
import { type Node, outlineOf, parseSelmer } from './selmer/parse.js';
import { piecesOf } from './selmer/tags.js';
import { SelmerError } from './selmer/values.js';

export const JSON_TYPE = 'application/json';

export interface Setting {
  losses: Losses;
  isSocket?: boolean;
}

/** Gives a mistake in a template its place. */
export function inSelmer<Result>(place: Place, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof SelmerError ? new Untranslatable(place, error.message) : error;
  }
}

const scopeAt = (place: Place, { losses, isSocket = false }: Setting, isJson = false): Scope => ({
  isJson,
  isSocket,
  isSafe: false,
  loops: 0,
  names: new Map(),
  taken: new Set(),
  note: (message) => losses.note(place, message),
});

/** A URL or a file's name as a template of ours. */
export const addressOf = (text: string, place: Place, setting: Setting): string =>
  // As in JSON, "safe" does not lift the escaping: request text must not change the host.
  inSelmer(place, () => templateOf(piecesOf(parseSelmer(text), scopeAt(place, setting, true))));

/** A text inside `json`. It stays a text, though it be one value and no more. */
function stringOf(nodes: Node[], scope: Scope): string {
  const pieces = piecesOf(nodes, scope);
  const [only] = pieces;
  if (pieces.length > 1 || !only || 'text' in only) return templateOf(pieces);
  const inside = only.code.slice(2, -2);
  if (inside === 'uuid' || inside === 'now') return only.code;
  return `{{concat '' ${/^\w+ /.test(inside) ? `(${inside})` : inside}}}`;
}

const MAX_DEPTH = 100;

/** Data whose texts are Selmer, as a value for `json`. */
export function dataOf(part: Part, setting: Setting, depth = 0): unknown {
  const { value, place } = part;
  if (depth > MAX_DEPTH) throw new Untranslatable(place, 'the body is nested too deeply.');
  const inner = (one: Part): unknown => dataOf(one, setting, depth + 1);
  if (typeof value === 'string')
    return inSelmer(place, () => stringOf(parseSelmer(value), scopeAt(place, setting, true)));
  if (Array.isArray(value)) return itemsOf(part).map(inner);
  if (!isMap(value)) return value;
  return Object.fromEntries(
    entriesOf(part).map(([key, one]) => [inner({ ...one, value: key }), inner(one)]),
  );
}

/** Headers are never templates. */
export function headersOf(part: Part, { losses }: Setting): JsonMap {
  if (isGiven(part) && !isMap(part.value))
    losses.note(part.place, 'the headers are no map of names to values, and are not sent.');
  const entries = entriesOf(part).flatMap(([name, one]) => {
    const lines = oneOrMoreOf(one).map((line) => verbatim(textOf(line) ?? ''));
    return lines.length > 0 ? [[name, lines.length > 1 ? lines : lines[0]]] : [];
  });
  return Object.fromEntries(entries);
}

export function typeIn(headers: JsonMap): string | undefined {
  const name = Object.keys(headers).find((one) => one.toLowerCase() === 'content-type');
  return name && String(headers[name]);
}

const withHeaders = (headers: JsonMap): JsonMap =>
  Object.keys(headers).length > 0 ? { headers } : {};

/** A body, and the type that it needs where none is stated and ours would not be the same. */
export interface Content {
  keys: JsonMap;
  type?: string | undefined;
}

const SCALAR = String.raw`(?:-?\d[\d.]*|true|false|null)`;

/** "[0] done" is no list, and neither is "0.0", which has two values, a number. */
const JSON_OUTLINE = new RegExp(
  String.raw`^(?:\{|".*"$|(?:0|true|false|null)$|\[\s*(?:[[\]{"]|${SCALAR}\s*(?:,|\]$)))`,
  's',
);

function textContent(text: string, place: Place, setting: Setting, type?: string): Content {
  const nodes = parseSelmer(text);
  const outline = outlineOf(nodes);
  const isFixed = nodes.every(({ kind }) => kind === 'text');
  const isValid = isFixed && jsonIn(outline) !== undefined;
  const looksLikeJson = isValid || JSON_OUTLINE.test(outline.trim());
  // What is to be JSON and is mere words goes out as a JSON string.
  if (isJsonType(type) && !looksLikeJson && outline.trim())
    return { keys: { json: stringOf(nodes, scopeAt(place, setting, true)) } };
  const isJson = type === undefined ? looksLikeJson : isJsonType(type);
  const isEvident = isFixed ? isValid && /^\s*[{[]/.test(outline) : /^\s*\{/.test(outline);
  const keys = isFixed
    ? { raw: outline }
    : { template: templateOf(piecesOf(nodes, scopeAt(place, setting, isJson))) };
  return { keys, type: isJson && !isEvident ? JSON_TYPE : undefined };
}

/** The `body` of a response or a webhook, or a socket's `response`. `type` is the stated one. */
export function contentOf(part: Part, setting: Setting, type?: string): Content {
  const { value, place } = part;
  if (!isGiven(part)) return { keys: {} };
  if (isStructure(value)) return { keys: { json: dataOf(part, setting) } };
  return inSelmer(place, () => textContent(String(value), place, setting, type));
}

/** The keys that send some content with these headers. */
export const sending = ({ keys, type }: Content, headers: JsonMap): JsonMap => ({
  ...withHeaders(type && !typeIn(headers) ? { ...headers, 'Content-Type': type } : headers),
  ...keys,
});
