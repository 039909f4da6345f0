import type { JsonMap } from '../../config/json.js';
import { verbatim } from '../translation/handlebars.js';
import { child, entriesOf, isGiven, type Part, textOf } from '../translation/part.js';
import { patternFilter, regexFrom, valueFilter } from './filters.js';
import { type Path, pathFrom } from './paths.js';
import { compact, isOn, mapAt, mapOrNothing, type Reading, textAt } from './reading.js';

/** What each criterion adds to a mock's score. Those that are maps count once for each entry. */
const POINTS = {
  method: 10,
  headers: 10,
  queryParams: 5,
  bodyEquals: 25,
  bodyPattern: 22,
  bodyContains: 20,
  bodyJsonPath: 15,
  mtls: 10,
};

const SUBJECT = ['cn', 'ou', 'o', 'issuer', 'fingerprint'];
const ALTERNATIVE_NAMES = ['dns', 'email', 'ip', 'uri'];

function certificateFrom(part: Part, { losses }: Reading): JsonMap | undefined {
  const san = child(part, 'san');
  losses.noteOthers(part, [...SUBJECT, 'san', 'requireAuth']);
  losses.noteOthers(san, ALTERNATIVE_NAMES);
  const filters = (holder: Part, keys: string[]): [string, unknown][] =>
    keys.flatMap((key) => {
      const text = textAt(holder, key);
      const value = key === 'fingerprint' ? text?.toLowerCase().replace(/^sha256:|:/g, '') : text;
      return value ? [[key, patternFilter({ ...holder, value })]] : [];
    });
  return mapOrNothing({
    ...Object.fromEntries([...filters(part, SUBJECT), ...filters(san, ALTERNATIVE_NAMES)]),
    verified: isOn(part, 'requireAuth') || undefined,
  });
}

function bodyFrom(part: Part): JsonMap | undefined {
  const [equals, contains, pattern] = ['bodyEquals', 'bodyContains', 'bodyPattern'].map((key) =>
    textAt(part, key),
  );
  return mapOrNothing({
    equals: equals && verbatim(equals),
    contains: contains && verbatim(contains),
    regex: pattern && verbatim(regexFrom(pattern)),
    fields: mapAt(part, 'bodyJsonPath', valueFilter),
  });
}

function pathOf(part: Part, { losses }: Reading): Path {
  const [path, pattern] = [textAt(part, 'path'), textAt(part, 'pathPattern')];
  if (path && pattern)
    losses.note(part.place.at('pathPattern'), '"pathPattern" is ignored beside "path".');
  if (path) return pathFrom(path);
  const keys = pattern ? { 'path-regex': regexFrom(pattern) } : { path: '/*' };
  return { keys, params: new Map(), points: pattern ? 14 : 0 };
}

/** The keys that say which requests a mock takes, and the score that mockd gives a match. */
export function matcherFrom(part: Part, reading: Reading): Path {
  reading.losses.noteOthers(part, ['path', 'pathPattern', ...Object.keys(POINTS)]);
  const path = pathOf(part, reading);
  const keys = compact({
    method: textAt(part, 'method')?.toUpperCase(),
    ...path.keys,
    queries: mapAt(part, 'queryParams', patternFilter),
    headers: mapAt(part, 'headers', patternFilter),
    body: bodyFrom(part),
    'client-cert': certificateFrom(child(part, 'mtls'), reading),
  });
  let { points } = path;
  for (const [key, each] of Object.entries(POINTS)) {
    const criterion = child(part, key);
    if (isGiven(criterion)) points += each * (textOf(criterion) ? 1 : entriesOf(criterion).length);
  }
  return { keys, params: path.params, points };
}
