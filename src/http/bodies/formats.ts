import { parse as parseYaml } from 'yaml';
import { parseJson, stringifyJson } from '../../config/json.js';
import { charsetOf, isJsonType, mediaType } from '../headers.js';

/** A body without its `Content-Encoding`. */
export interface Content {
  readonly bytes: Buffer;
  readonly text: string;
}

/** Gives the body as JSON-like data. Throws if it is malformed. */
export type BodyParser = () => unknown;

const looksLikeJson = (text: string): boolean => /^\s*[{[]/.test(text);

function yamlAsJson(text: string): unknown {
  const options = { intAsBigInt: true, merge: true, resolveKnownTags: false } as const;
  return parseJson(stringifyJson(parseYaml(text, { ...options, logLevel: 'error' })));
}

export const isXmlType = (contentType?: string): boolean => /[/+]xml$/.test(mediaType(contentType));
export const isYamlType = (contentType?: string): boolean =>
  /[/+-]ya?ml$/.test(mediaType(contentType));
export const isFormType = (contentType?: string): boolean =>
  /^(?:application\/x-www-form-urlencoded|multipart\/form-data)$/.test(mediaType(contentType));

/** The parser for a body. A format's library is loaded when the first such body arrives. */
export async function parserFor(content: Content, contentType = ''): Promise<BodyParser> {
  if (isJsonType(contentType)) return () => parseJson(content.text);
  if (isYamlType(contentType)) return () => yamlAsJson(content.text);
  if (isXmlType(contentType)) {
    const { compactXml } = await import('./xml.js');
    return () => compactXml(content);
  }
  const type = mediaType(contentType);
  if (type === 'application/graphql') return () => ({ query: content.text });
  if (type === 'multipart/form-data') {
    // The multipart reader is a stream, so it cannot wait until someone asks.
    const { parseMultipart } = await import('./multipart.js');
    const fields = await parseMultipart(content.bytes, contentType).catch(() => undefined);
    return () => fields ?? content.text;
  }
  // `curl -d '{…}'` labels JSON as a form, and `fetch` labels a string as plain text.
  if (looksLikeJson(content.text)) return () => parseJson(content.text);
  if (!isFormType(type)) return () => content.text;
  const { parseForm } = await import('./form.js');
  return () => parseForm(content.text, charsetOf(contentType));
}
