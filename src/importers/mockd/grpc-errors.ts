import { parseDuration } from '../../config/duration.js';
import { isMap, type JsonMap } from '../../config/json.js';
import { child, entriesOf, oneOrMoreOf, type Part } from '../translation/part.js';
import type { Protos } from './protos.js';
import { compact, listOrNothing, textAt } from './reading.js';
import { dataFrom, type Scope, templateFrom } from './templates.js';

const STANDARD_DETAILS = [
  'BadRequest',
  'DebugInfo',
  'ErrorInfo',
  'Help',
  'LocalizedMessage',
  'PreconditionFailure',
  'QuotaFailure',
  'RequestInfo',
  'ResourceInfo',
  'RetryInfo',
];

const typeNamed = (key: string): string =>
  key.replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase());

function detailFrom(type: string, part: Part, protos: Protos, scope: Scope): JsonMap[] {
  const name = type.split('.').at(-1) as string;
  const fields = dataFrom(part, scope);
  if (!isMap(fields) || !(STANDARD_DETAILS.includes(name) || protos.messages.has(name))) {
    scope.losses.note(part.place, 'this detail is no known message, so it is not sent.');
    return [];
  }
  // Protobuf's JSON has durations in seconds alone.
  const wait = name === 'RetryInfo' ? parseDuration(textAt(part, 'retry_delay') ?? '') : undefined;
  return [{ type, ...fields, ...(wait && { retry_delay: `${wait / 1000}s` }) }];
}

/** One detail with its `type`, or a map such as `{error_info: {…}}`. */
function detailsFrom(part: Part, protos: Protos, scope: Scope): JsonMap[] {
  const type = textAt(part, 'type');
  if (type) return detailFrom(type, part, protos, scope);
  return entriesOf(part).flatMap(([key, one]) => detailFrom(typeNamed(key), one, protos, scope));
}

export function errorFrom(part: Part, protos: Protos, scope: Scope): JsonMap {
  scope.losses.noteOthers(part, ['code', 'message', 'details']);
  return compact({
    code: textAt(part, 'code') ?? 'UNKNOWN',
    message: templateFrom(child(part, 'message'), scope) || undefined,
    details: listOrNothing(
      oneOrMoreOf(child(part, 'details')).flatMap((one) => detailsFrom(one, protos, scope)),
    ),
  });
}
