import { isDeepStrictEqual } from 'node:util';
import { applyPatch, type Operation, Pointer } from 'rfc6902';
import { type JsonMap, parseJson, parseJsonVerbatim, stringifyJson } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import type { ResponseConfig } from '../../config/schema/response.js';
import { mergePatch } from './merge.js';

export type Patch = NonNullable<ResponseConfig['patch']>;
type Operations = Extract<Patch, unknown[]>;

/** Gives the edited document, or why the patch does not apply to it. Throws if it is at fault. */
export type Edit = (document: unknown) => { value: unknown } | { skipped: string };

const merging =
  (patch: JsonMap): Edit =>
  (document) =>
    Array.isArray(document)
      ? { skipped: 'is a list, which a merge patch would replace. Write a JSON Patch' }
      : { value: mergePatch(document, patch) };

/** Whether the operation held. The library would spoil exact numbers in `copy` and `test`. */
function applyOne(holder: JsonMap, { op, path, from = '', value }: Operations[number]): boolean {
  const [to, source] = [`/root${path}`, `/root${from}`];
  const run = (step: object): boolean => !applyPatch(holder, [step as Operation])[0];
  if (op !== 'copy' && op !== 'test') return run({ op, path: to, from: source, value });

  const found = Pointer.fromJSON(op === 'copy' ? source : to).get(holder);
  if (found === undefined) return false;
  if (op === 'test') return isDeepStrictEqual(parseJson(stringifyJson(found)), value);
  holder.copy = parseJsonVerbatim(stringifyJson(found));
  return run({ op: 'move', from: '/copy', path: to });
}

const jsonPatch =
  (operations: Operations): Edit =>
  (document) => {
    // In a holder, the whole document can be replaced like any of its parts.
    const holder: JsonMap = { root: document };
    for (const [at, operation] of operations.entries()) {
      if (applyOne(holder, operation)) continue;
      const { op, path, from } = operation;
      if (op === 'test') return { skipped: `fails the test of ${path}` };
      const paths = from === undefined ? path : `${from} or ${path}`;
      throw new Error(
        `patch operation ${at + 1} (${op}) finds no ${paths} in the real answer. ` +
          'Correct the path, or put a "test" before it',
      );
    }
    return { value: holder.root ?? null };
  };

export const editOf = (patch: Patch): Edit =>
  Array.isArray(patch) ? jsonPatch(patch) : merging(patch);

export function checkPatch(patch: Patch, place: Place): void {
  if (!Array.isArray(patch)) return;
  for (const [at, operation] of patch.entries()) {
    const { op } = operation;
    const needed = op === 'move' || op === 'copy' ? 'from' : 'value';
    if (op !== 'remove' && operation[needed] === undefined) {
      place.at(at).error(`"${op}" needs a "${needed}". Add one.`);
    }
  }
}
