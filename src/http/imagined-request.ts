import { Readable } from 'node:stream';
import type { Scheme } from '../config/address.js';
import { type HeaderList, withoutHeaders } from './headers.js';
import { MockRequest } from './request.js';

export interface ImaginedRequest {
  scheme: Scheme;
  host: string;
  method: string;
  url: string;
  headers: HeaderList;
  body: Buffer;
}

const OURS = new Set(['host', 'content-length']);

/** A request that never crossed a wire, for asking what would happen to it. */
export function imagine({
  scheme,
  host,
  method,
  url,
  headers,
  body,
}: ImaginedRequest): MockRequest {
  const length = body.length > 0 ? ['Content-Length', String(body.length)] : [];
  const rawHeaders = ['Host', host, ...length, ...withoutHeaders(headers, OURS)];
  const facts = { method: method.toUpperCase(), url, rawHeaders };
  return new MockRequest(Object.assign(Readable.from([body]), facts), scheme);
}

export const blankRequest = (): MockRequest =>
  imagine({
    scheme: 'http',
    host: 'localhost',
    method: 'GET',
    url: '/',
    headers: [],
    body: Buffer.alloc(0),
  });
