import type { JsonMap } from '../config/json.js';
import { parseForm } from './bodies/form.js';
import { dotPath } from './field-path.js';
import { onceEach } from './once-each.js';
import type { MockRequest } from './request.js';

/** The query as a form is read: `a[b]=1&c=2&c=3` is `{a: {b: '1'}, c: ['2', '3']}`. */
export const queryMap = onceEach(
  (request: MockRequest): JsonMap => parseForm(request.search.slice(1)),
);

/** A parameter by its name or its dot path. A repeated one is a list. */
export function queryValue(request: MockRequest, path: string): unknown {
  if (!request.search) return undefined;
  const flat = request.query.getAll(path);
  if (flat.length > 0) return flat.length === 1 ? flat[0] : flat;
  const mayBeNested = /[.[]/.test(path) || /\[|%5b/i.test(request.search);
  return mayBeNested ? dotPath(path)(queryMap(request))[0] : undefined;
}
