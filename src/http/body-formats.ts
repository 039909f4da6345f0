import { parseJson } from '../config/json.js';
import { isJsonType, mediaType } from './headers.js';

export type BodyParser = (text: string) => unknown;

/** The parser for a content type. Its library is loaded when the first such body arrives. */
export async function parserFor(contentType: string | undefined): Promise<BodyParser> {
  if (isJsonType(contentType)) return parseJson;
  const looksLikeJson = (text: string): boolean => /^\s*[{[]/.test(text);
  if (mediaType(contentType) === 'application/x-www-form-urlencoded') {
    const { default: qs } = await import('qs');
    // `curl -d '{…}'` labels JSON as a form.
    return (text) => (looksLikeJson(text) ? parseJson(text) : qs.parse(text, { arrayLimit: 1000 }));
  }
  // `fetch` labels a string body as plain text.
  return (text) => (looksLikeJson(text) ? parseJson(text) : text);
}
