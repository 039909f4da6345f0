import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import type { Scheme } from '../config/address.js';
import type { Context } from './context.js';
import { type HeaderList, withoutHeaders } from './headers.js';
import { MockRequest } from './request.js';

export interface ImaginedRequest {
  scheme: Scheme;
  host: string;
  method: string;
  url: string;
  headers: HeaderList;
  body: Buffer;
  context?: Context;
  /** The connection that it stands for, if there is one. */
  socket?: Socket | undefined;
}

const OURS = new Set(['host', 'content-length']);

/** A request that never crossed a wire as HTTP: another protocol's, or one that is only asked about. */
export function imagine({
  scheme,
  host,
  method,
  url,
  headers,
  body,
  context,
  socket,
}: ImaginedRequest): MockRequest {
  const length = body.length > 0 ? ['Content-Length', String(body.length)] : [];
  const rawHeaders = ['Host', host, ...length, ...withoutHeaders(headers, OURS)];
  const facts = { method: method.toUpperCase(), url, rawHeaders, ...(socket && { socket }) };
  const request = new MockRequest(Object.assign(Readable.from([body]), facts), scheme);
  request.context = { ...request.context, ...context };
  return request;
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
