import { STATUS_CODES } from 'node:http';
import { status as Code } from '@grpc/grpc-js';
import { isMap, jsonIn } from '../../config/json.js';
import type { Collected } from '../../http/carried-exchange.js';
import type { HeaderList } from '../../http/headers.js';

/** How a call ends. */
export interface Status {
  code: Code;
  message: string;
  trailers?: HeaderList;
}

export const OK: Status = { code: Code.OK, message: '' };

export const INTERRUPTED: Status = {
  code: Code.UNAVAILABLE,
  message: 'Mockover was reloaded, reset or closed. Call again.',
};

/** A status is shown as its first HTTP code, and an HTTP code becomes its first status. */
const PAIRS: [Code, ...number[]][] = [
  [Code.OK, 200],
  [Code.INVALID_ARGUMENT, 400, 422],
  [Code.UNAUTHENTICATED, 401],
  [Code.PERMISSION_DENIED, 403],
  [Code.NOT_FOUND, 404, 410],
  [Code.ALREADY_EXISTS, 409],
  [Code.ABORTED, 409],
  [Code.FAILED_PRECONDITION, 400, 412],
  [Code.OUT_OF_RANGE, 400, 416],
  [Code.RESOURCE_EXHAUSTED, 429, 413],
  [Code.CANCELLED, 499],
  [Code.INTERNAL, 500, 508],
  [Code.UNIMPLEMENTED, 501, 405],
  [Code.UNAVAILABLE, 503, 502],
  [Code.DEADLINE_EXCEEDED, 504, 408],
];

export const httpCodeOf = (code: Code): number => PAIRS.find(([one]) => one === code)?.[1] ?? 500;

export const grpcCodeOf = (http: number): Code =>
  PAIRS.find((pair) => pair.includes(http, 1))?.[0] ?? Code.UNKNOWN;

/** The failure that an answer's HTTP code stands for, if any. Its body gives the message. */
export function failureIn({ code, bytes }: Collected): Status | undefined {
  if (code < 300) return undefined;
  const body = jsonIn(bytes.toString());
  const said = isMap(body) ? (body.message ?? body.error) : body;
  const message = typeof said === 'string' ? said : bytes.toString();
  return { code: grpcCodeOf(code), message: message || (STATUS_CODES[code] ?? '') };
}
