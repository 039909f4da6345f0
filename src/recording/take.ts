import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { extension } from 'mime-types';
import { type JsonMap, stringifyJson } from '../config/json.js';
import { type HeaderList, headerLines, headerValue, mediaType } from '../http/headers.js';
import { type Body, isRepeatable, responseOf } from '../importers/traffic/response.js';
import type { Redaction } from '../importers/traffic/secrets.js';

/** One real answer, as the parts of a mock. */
export interface Take {
  /** Of the mapping, as a config writes them. */
  from: string;
  to: string;
  key: string;
  /** Of the request, as it came. */
  path: string;
  matching: JsonMap;
  /** Without its body, if that goes into a file. */
  response: JsonMap & { code: number };
  file: { bytes: Buffer; extension: string } | undefined;
  redacted: string[];
}

const MAX_INLINE = 4096;

export const digestOf = (content: string | Buffer): string =>
  createHash('sha256').update(content).digest('hex').slice(0, 10);

/** What tells one recorded request from another. */
export const keyOf = ({ method, path, queries, graphql, body }: JsonMap): string =>
  digestOf(
    stringifyJson([
      [method].flat().map((one) => String(one).toUpperCase()),
      path,
      queries,
      graphql ?? body,
    ]),
  );

/** Text in any other encoding than UTF-8 stays bytes, and is searched one byte to a character. */
function redactedBody(bytes: Buffer, redaction: Redaction): Body {
  if (bytes.includes(0)) return { base64: bytes.toString('base64') };
  if (isUtf8(bytes)) return { text: redaction.inBody(bytes.toString()) };
  return {
    base64: Buffer.from(redaction.inText(bytes.toString('latin1')), 'latin1').toString('base64'),
  };
}

/** `bytes` are unpacked. */
export function answerOf(
  {
    code,
    headers,
    bytes,
    origin,
  }: { code: number; headers: HeaderList; bytes: Buffer; origin: string },
  redaction: Redaction,
): Pick<Take, 'response' | 'file'> {
  const named = headerLines(headers).filter(({ name }) => isRepeatable(name));
  const body = redactedBody(bytes, redaction);
  const whole = responseOf(code, redaction.inHeaders(named), body, origin);
  if (body.text !== undefined && body.text.length <= MAX_INLINE)
    return { response: { ...whole, code }, file: undefined };

  const { json, raw, base64, ...response } = whole;
  const text = 'json' in whole ? `${stringifyJson(json, 2)}\n` : body.text;
  const type =
    'json' in whole ? 'json' : extension(mediaType(headerValue(headers, 'content-type')));
  return {
    response: { ...response, code },
    file: {
      bytes: text === undefined ? Buffer.from(body.base64 ?? '', 'base64') : Buffer.from(text),
      extension: type || 'bin',
    },
  };
}
