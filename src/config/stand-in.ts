import type { JsonMap } from './json.js';
import type { Problem } from './problems.js';

/** The keys of a mock that say which requests it takes. */
export const MATCHING_KEYS = [
  'method',
  'path',
  'path-regex',
  'ignore-case',
  'topic',
  'queries',
  'exact-queries',
  'headers',
  'cookies',
  'body',
  'graphql',
  'soap-action',
  'client-cert',
  'when',
  'scenario',
];

const STANDING_KEYS = ['id', 'description', 'enabled', 'priority', ...MATCHING_KEYS];

/** A response in the shape of the product's own errors. */
export const errorResponse = (code: number, error: string, message: string): JsonMap => ({
  code,
  ...(message.includes('{{') && { templated: false }),
  json: { error, message, statusCode: code },
});

export const notImplemented = (reason: string): JsonMap =>
  errorResponse(501, 'Not Implemented', `This cannot be mocked. ${reason}`);

/**
 * A mock that takes the requests of a faulty one, so that they do not reach the real API. A filter
 * that is at fault is left out, which only makes it take more.
 */
export function standInFor(written: JsonMap, faults: Problem[], response: JsonMap): JsonMap {
  const faulty = new Set(faults.map(({ field = '' }) => /^[\w-]*/.exec(field)?.[0]));
  const kept = Object.entries(written).filter(
    ([key]) => STANDING_KEYS.includes(key) && !faulty.has(key),
  );
  return { ...Object.fromEntries(kept), response };
}
