import {
  type HeaderList,
  HOP_BY_HOP,
  headerValue,
  headerValues,
  mediaType,
  withoutHeaders,
} from './headers.js';

/** The status line and headers of an answer. */
export interface Head {
  code: number;
  /** The reason phrase, where it is not the standard one. */
  reason?: string | undefined;
  headers: HeaderList;
  /** Whether it is sent again and again. */
  isConstant?: boolean;
  /** `all` is what went out the last time, and the rest is what that was made from. */
  last?: { all: HeaderList } & Record<'headers' | 'servedBy' | 'mockId' | 'finishHeaders', unknown>;
}

export const allowsBody = (code: number): boolean => code >= 200 && code !== 204 && code !== 304;

export const isEventStream = ({ headers }: Head): boolean =>
  mediaType(headerValue(headers, 'content-type')) === 'text/event-stream';

/** Node's HTTP/2 throws on connection headers, and on repeats of many that HTTP/1 lets through. */
export function forHttp2(headers: HeaderList): Record<string, string | string[]> {
  const merged: Record<string, string | string[]> = Object.create(null);
  for (let at = 0; at < headers.length; at += 2) {
    const name = (headers[at] as string).toLowerCase();
    if (HOP_BY_HOP.has(name) || name in merged) continue;
    const values = headerValues(headers, name);
    merged[name] = name === 'set-cookie' ? values : [...new Set(values)].join(', ');
  }
  return merged;
}

const LENGTH = new Set(['content-length']);

/** Node's HTTP/1 re-decodes a `Content-Disposition` that follows `Content-Length`, and spoils its bytes. */
export function inSafeOrder(headers: HeaderList): HeaderList {
  if (headerValue(headers, 'content-disposition') === undefined) return headers;
  const length = headerValue(headers, 'content-length');
  return length ? [...withoutHeaders(headers, LENGTH), 'Content-Length', length] : headers;
}
