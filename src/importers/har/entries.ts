import { isUtf8 } from 'node:buffer';
import { isMap, type JsonMap } from '../../config/json.js';
import { isMethod } from '../../config/schema/http.js';
import { imagine } from '../../http/imagined-request.js';
import type { MockRequest } from '../../http/request.js';
import type { Body, Header } from '../traffic/response.js';

export interface Entry {
  host: string;
  origin: string;
  request: MockRequest;
  code: number;
  headers: Header[];
  body: Body;
  /** Whether the answer had a body that the browser did not save. */
  lacksBody: boolean;
}

const mapIn = (value: unknown): JsonMap => (isMap(value) ? value : {});
const textIn = (value: unknown): string => (typeof value === 'string' ? value : '');

/** Firefox joins repeated headers with line breaks, and HTTP/2 has pseudo-headers. */
const headersIn = (list: unknown): Header[] =>
  (Array.isArray(list) ? list : []).map(mapIn).flatMap(({ name, value }) =>
    /^[\w!#$%&'*+.^`|~-]+$/.test(textIn(name))
      ? String(value ?? '')
          .split(/\r?\n/)
          .map((line) => ({ name: String(name), value: line.replace(/\p{Cc}/gu, ' ') }))
      : [],
  );

function bodyIn({ text, encoding, mimeType }: JsonMap): Body {
  if (encoding !== 'base64') return { text: textIn(text) };
  const bytes = Buffer.from(textIn(text), 'base64');
  const isText = /^text\/|json|xml|javascript/.test(textIn(mimeType)) && isUtf8(bytes);
  return isText ? { text: bytes.toString() } : { base64: bytes.toString('base64') };
}

function statusOf(status: unknown, hasBody: boolean): number | string {
  const code = Number(status);
  if (code === 101) return 'opened a WebSocket';
  if (!(code >= 200 && code <= 599)) return 'got no answer';
  if (code === 206) return 'got only a part';
  // With a 304, a browser saves the body that it had in its cache.
  if (code === 304) return hasBody ? 200 : "came from the browser's cache";
  return code;
}

/** Gives the entry, or else why it is left out. Nothing for one that is no loss. */
export async function readEntry(written: unknown): Promise<Entry | string | undefined> {
  const [asked, answer] = [mapIn(mapIn(written).request), mapIn(mapIn(written).response)];
  const [address, method, content] = [
    textIn(asked.url),
    textIn(asked.method),
    mapIn(answer.content),
  ];
  if (/^(?:data|blob|about|[\w-]+-extension):/.test(address)) return undefined;
  if (!URL.canParse(address) || !isMethod(method)) return 'had no method or no URL';
  const code = statusOf(answer.status, Boolean(content.text));
  if (typeof code === 'string') return code;

  const { host, origin, pathname, search } = new URL(address);
  const sent = headersIn(asked.headers).filter(({ name }) => !/^content-encoding$/i.test(name));
  const request = imagine({
    ...{ scheme: 'http', host, method, url: pathname + search },
    headers: sent.flatMap(({ name, value }) => [name, value]),
    body: Buffer.from(textIn(mapIn(asked.postData).text)),
  });
  if (request.isPreflight) return undefined;
  await request.body.load(Infinity);

  const headers = headersIn(answer.headers);
  const isTyped = headers.some(({ name }) => /^content-type$/i.test(name));
  if (!isTyped && content.text && /^\w+\/\w/.test(textIn(content.mimeType)))
    headers.push(...headersIn([{ name: 'Content-Type', value: content.mimeType }]));
  return {
    host,
    origin,
    request,
    code,
    headers,
    body: bodyIn(content),
    lacksBody: !content.text && Number(content.size) > 0,
  };
}
