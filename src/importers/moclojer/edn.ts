import { dirname } from 'node:path';
import { parseEDNString } from 'edn-data';
import { positionIn } from '../../config/excerpt.js';
import { type KeyPath, Place } from '../../config/place.js';
import { type Problems, problemInText } from '../../config/problems.js';
import { displayPath, readText } from '../../config/read-file.js';
import { messageOf } from '../../config/user-error.js';
import type { Part } from '../translation/part.js';

// edn-data gives no positions, and no error for a bracket that is missing or of the wrong kind.
// So the text is first laid out here, and the library makes the values.

/** A value's first token, where that starts, and the values inside it. */
interface Form {
  token: string;
  offset: number;
  inner: Form[];
  /** How many of the values to come a `#_` has put aside. */
  discards: number;
}

class Mistake extends Error {
  constructor(
    readonly offset: number,
    message: string,
  ) {
    super(message);
  }
}

const TOKEN = /;.*|"[^"\\]*(?:\\[\s\S][^"\\]*)*"|#[{_]|[{}[\]()"]|[^\s,;"{}[\]()]+/g;
const CLOSERS = new Map(Object.entries({ '{': '}', '#{': '}', '[': ']', '(': ')' }));
const MAX_DEPTH = 200;

function close(form: Form, token: string, offset: number): void {
  const wanted = CLOSERS.get(form.token);
  if (wanted !== token)
    throw new Mistake(
      offset,
      `this "${token}" ${wanted ? `should be "${wanted}"` : 'closes nothing'}.`,
    );
  if (form.token === '{' && form.inner.length % 2 > 0)
    throw new Mistake(form.offset, 'a key of this map has no value.');
}

function layOut(text: string): { root: Form; tokens: string[] } {
  const root: Form = { token: '', offset: 0, inner: [], discards: 0 };
  const open = [root];
  const tokens: string[] = [];
  for (const { 0: token, index: offset } of text.matchAll(TOKEN)) {
    if (token.startsWith(';')) continue;
    if (token === '"') throw new Mistake(offset, 'this text is never closed. Add a quote.');
    // The library would round a long integer that has no N.
    tokens.push(/^-?\d{16,}$/.test(token) ? `${token}N` : token);
    const holder = open.at(-1) as Form;
    if (/^[}\])]$/.test(token)) close(open.pop() as Form, token, offset);
    else if (token === '#_') holder.discards++;
    else if (token === '#{' || !token.startsWith('#')) {
      const form: Form = { token, offset, inner: [], discards: 0 };
      if (holder.discards > 0) holder.discards--;
      else holder.inner.push(form);
      if (CLOSERS.has(token) && open.push(form) > MAX_DEPTH)
        throw new Mistake(offset, 'this is nested too deeply.');
    }
  }
  const { token, offset } = open.at(-1) as Form;
  if (token)
    throw new Mistake(offset, `this "${token}" is never closed. Add "${CLOSERS.get(token)}".`);
  return { root, tokens };
}

function offsetOf(root: Form, path: KeyPath, wantsKey: boolean): number {
  let [form, key] = [root, root];
  for (const step of path.map(String)) {
    const isKey = ({ token }: Form, at: number): boolean =>
      at % 2 === 0 && [`:${step}`, `"${step}"`, step].includes(token);
    const isMap = form.token === '{';
    const at = isMap ? form.inner.findIndex(isKey) : Number(step);
    const [name, value] = [form.inner[at], form.inner[isMap ? at + 1 : at]];
    if (!name || !value) break;
    [form, key] = [value, name];
  }
  return (wantsKey ? key : form).offset;
}

const asWritten = (value: unknown): unknown => value;

function valuesOf(tokens: string[]): unknown[] {
  const values = parseEDNString(`[${tokens.join(' ')} ]`, {
    mapAs: 'object',
    setAs: 'array',
    listAs: 'array',
    keywordAs: 'string',
    symbolAs: 'string',
    charAs: 'string',
    tagHandlers: { inst: asWritten, uuid: asWritten },
  });
  if (!Array.isArray(values)) throw new Error('a tag has no value');
  return values;
}

/** One value, or the list of a run of them. Nothing after a syntax error, which it reports. */
export function readEdn(file: string, problems: Problems): Part | undefined {
  const [name, text] = [displayPath(file), readText(file, problems)];
  try {
    const { root, tokens } = layOut(text);
    const values = valuesOf(tokens);
    const only = values.length === 1 ? root.inner[0] : undefined;
    const locate = (path: KeyPath, part: string) =>
      positionIn(text, offsetOf(only ?? root, path, part === 'key'));
    const place = new Place({ name, folder: dirname(file), file: { text, locate } }, problems);
    return { value: only ? values[0] : values, place };
  } catch (error) {
    const isLocated = error instanceof Mistake;
    const message = isLocated ? error.message : `this is not EDN: ${messageOf(error)}.`;
    problems.add(
      problemInText({ name, text }, positionIn(text, isLocated ? error.offset : 0), message),
    );
    return undefined;
  }
}

export const isEdn = (file: string): boolean => /\.edn$/i.test(file);
