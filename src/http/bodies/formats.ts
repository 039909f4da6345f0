import { parse as parseYaml } from 'yaml';
import { jsonIn, looksLikeJson, parseJson, stringifyJson } from '../../config/json.js';
import { bracketsTooDeep, elementsTooDeep, MAX_NESTING } from '../../config/nesting.js';
import { charsetOf, isJsonType, mediaType } from '../headers.js';
import type { Soon } from '../soon.js';

/** A body without its `Content-Encoding`. */
export interface Content {
  readonly bytes: Buffer;
  readonly text: string;
}

/** Gives the body as JSON-like data. Throws if it is malformed. */
export type BodyParser = () => unknown;

function yamlAsJson(text: string): unknown {
  const options = { intAsBigInt: true, merge: true, resolveKnownTags: false } as const;
  // The search for repeated keys takes time by the square of their number. As in JSON, the last wins.
  const value = parseYaml(text, { ...options, uniqueKeys: false, logLevel: 'error' });
  return parseJson(stringifyJson(value));
}

export const isXmlType = (contentType?: string): boolean => /[/+]xml$/.test(mediaType(contentType));
export const isYamlType = (contentType?: string): boolean =>
  /[/+-]ya?ml$/.test(mediaType(contentType));
export const isFormType = (contentType?: string): boolean =>
  /^(?:application\/x-www-form-urlencoded|multipart\/form-data)$/.test(mediaType(contentType));

/** Whether a body is data of more levels than can be looked into. */
export function nestsTooDeep(content: Content, contentType?: string): boolean {
  if (content.bytes.length <= MAX_NESTING) return false;
  if (isXmlType(contentType)) return elementsTooDeep(content.text);
  if (isYamlType(contentType)) return bracketsTooDeep(content.text);
  if (!looksLikeJson(content.bytes.toString('latin1', 0, 100))) return false;
  // A log may begin with a bracket too, and never close those of its colour codes.
  return bracketsTooDeep(content.text) && jsonIn(content.text) !== undefined;
}

const loaded: { xml?: typeof import('./xml.js'); form?: typeof import('./form.js') } = {};

/** The parser for a body. A format's library is loaded when the first such body arrives. */
export function parserFor(content: Content, contentType = ''): Soon<BodyParser> {
  const withLibrary = <Name extends keyof typeof loaded>(
    name: Name,
    load: () => Promise<(typeof loaded)[Name]>,
    parse: BodyParser,
  ): Soon<BodyParser> =>
    loaded[name]
      ? parse
      : load().then((library) => {
          loaded[name] = library;
          return parse;
        });

  if (isJsonType(contentType)) return () => parseJson(content.text);
  if (isYamlType(contentType)) return () => yamlAsJson(content.text);
  if (isXmlType(contentType))
    return withLibrary(
      'xml',
      () => import('./xml.js'),
      () => loaded.xml?.compactXml(content),
    );
  const type = mediaType(contentType);
  if (type === 'application/graphql') return () => ({ query: content.text });
  if (type === 'multipart/form-data') {
    // The multipart reader is a stream, so it cannot wait until someone asks.
    return import('./multipart.js')
      .then(({ parseMultipart }) => parseMultipart(content.bytes, contentType))
      .then(
        (fields) => () => fields,
        () => () => content.text,
      );
  }
  // `curl -d '{…}'` labels JSON as a form, and `fetch` labels a string as plain text.
  if (looksLikeJson(content.text)) return () => parseJson(content.text);
  if (!isFormType(type)) return () => content.text;
  return withLibrary(
    'form',
    () => import('./form.js'),
    () => loaded.form?.parseForm(content.text, charsetOf(contentType)),
  );
}
