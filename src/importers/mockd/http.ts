import type { JsonMap } from '../../config/json.js';
import { child, itemsOf, type Part, Untranslatable } from '../translation/part.js';
import { amountAt, compact, durationAt, mapAt, numberAt, textAt, wordAt } from './reading.js';
import { sseFrom } from './sse.js';
import { contentFrom, dataFrom, fileContentFrom, type Scope, templateFrom } from './templates.js';

const ANSWERS = ['statefulOperation', 'sse', 'chunked', 'response'];

/** The content under `key`, or else that of the file which is named beside it. */
function bodyAt(part: Part, key: string, scope: Scope): JsonMap {
  const content = contentFrom(child(part, key), scope);
  const fileKey = `${key}File`;
  if (!textAt(part, fileKey)) return content;
  if (Object.keys(content).length === 0) return fileContentFrom(child(part, fileKey), scope);
  scope.losses.note(part.place.at(fileKey), `"${fileKey}" is ignored beside "${key}".`);
  return content;
}

function plainFrom(part: Part, scope: Scope): JsonMap {
  scope.losses.noteOthers(part, ['statusCode', 'headers', 'body', 'bodyFile', 'delayMs', 'seed']);
  const code = amountAt(part, 'statusCode');
  const header = (one: Part): unknown =>
    Array.isArray(one.value) ? itemsOf(one).map(header) : templateFrom(one, scope);
  return compact({
    code: code === 200 ? undefined : code,
    headers: mapAt(part, 'headers', header),
    delay: durationAt(part, 'delayMs'),
    seed: numberAt(part, 'seed'),
    ...bodyAt(part, 'body', scope),
  });
}

function chunkedFrom(part: Part, scope: Scope): JsonMap {
  scope.losses.noteOthers(part, [
    'chunkSize',
    'chunkDelay',
    'data',
    'dataFile',
    'format',
    'ndjsonItems',
  ]);
  const items = child(part, 'ndjsonItems');
  const isLines = wordAt(part, 'format') === 'ndjson';
  const content = bodyAt(part, 'data', scope);
  const hasItems = itemsOf(items).length > 0 && (isLines || Object.keys(content).length === 0);
  const chunked = compact({
    ...(hasItems
      ? { ndjson: dataFrom(items, scope) }
      : { ...content, size: amountAt(part, 'chunkSize') }),
    interval: durationAt(part, 'chunkDelay'),
  });
  return {
    ...(isLines && !hasItems && { headers: { 'Content-Type': 'application/x-ndjson' } }),
    chunked,
  };
}

/** The response of an `http` block, or of a flat mock. */
export function httpResponse(http: Part, scope: Scope): JsonMap {
  const [key, ...others] = ANSWERS.filter((one) => child(http, one).value);
  if (!key) throw new Untranslatable(http.place, 'the mock has no "response", "sse" or "chunked".');
  for (const other of others)
    scope.losses.note(http.place.at(other), `"${other}" is ignored beside "${key}".`);
  const part = child(http, key);
  if (key === 'statefulOperation')
    throw new Untranslatable(part.place, 'custom operations are not run.');
  if (key === 'sse') return { sse: sseFrom(part, scope) };
  return key === 'chunked' ? chunkedFrom(part, scope) : plainFrom(part, scope);
}
