import { looksLikeJson } from '../config/json.js';
import { isYamlType } from '../http/bodies/formats.js';
import { isJsonType } from '../http/headers.js';
import type { MockRequest } from '../http/request.js';

/** The parsed body, without the guess that text which looks like JSON is JSON. */
export function declaredValueOf(request: MockRequest): unknown {
  const type = request.header('content-type');
  const isGuess = !isJsonType(type) && !isYamlType(type) && looksLikeJson(request.body.text);
  return isGuess ? request.body.text : request.body.value;
}
