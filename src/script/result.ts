import * as z from 'zod';
import { type HeaderChanges, headerChanges, JSON_TYPE } from '../http/headers.js';
import { isJsonText, PLAIN_TYPE } from '../http/text-type.js';
import { HEADER_NAME } from './protocol.js';

/** What `res` holds at the end. A script can tamper with the checks inside, so they are repeated. */
export const result = z.object({
  status: z.int().min(200).max(599),
  headers: z.array(z.tuple([z.string().regex(HEADER_NAME), z.array(z.string())])),
  body: z.string(),
  /** With `bytes`, each character of the body is one byte. */
  format: z.enum(['text', 'json', 'xml', 'bytes', 'base64']),
});

export type Result = z.output<typeof result>;

/** The parts of a whole answer. `type` applies unless the changes name their own. */
export interface Answer {
  code: number;
  changes: HeaderChanges;
  body: Buffer | string;
  type: string | undefined;
}

const TYPES = {
  json: JSON_TYPE,
  xml: 'application/xml; charset=utf-8',
  bytes: 'application/octet-stream',
  base64: 'application/octet-stream',
};

const ENCODINGS: Partial<Record<Result['format'], BufferEncoding>> = {
  bytes: 'latin1',
  base64: 'base64',
};

function typeOf({ body, format }: Result): string | undefined {
  if (format !== 'text') return TYPES[format];
  if (body === '') return undefined;
  // The text may have come from the request, so it is never taken for markup.
  return isJsonText(body) ? JSON_TYPE : PLAIN_TYPE;
}

/** `defaults` are the response's own headers. One that they remove stays out, unless it was set. */
export function answerOf(given: Result, defaults: HeaderChanges): Answer {
  const { names, lines } = headerChanges(Object.fromEntries(given.headers));
  const encoding = ENCODINGS[given.format];
  return {
    code: given.status,
    changes: { names: new Set([...defaults.names, ...names]), lines },
    body: encoding ? Buffer.from(given.body, encoding) : given.body,
    type: typeOf(given),
  };
}
