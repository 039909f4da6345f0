import { HttpError } from '../http/http-error.js';
import type { MockRequest } from '../http/request.js';

/** Names each mapping that has forwarded a request. `Via` would do, but it turns gzip off in nginx. */
export const HOP_HEADER = 'X-Mockover-Hop';

/** Throws if the request was already forwarded under a mark that contains `hop`. */
export function refuseLoop(request: MockRequest, hop: string): void {
  if (!request.headerValues('x-mockover-hop').some((marks) => marks.includes(hop))) return;
  throw new HttpError(
    508,
    `A request that was forwarded came back to this proxy, as ${request.host}. Point "to" at the real API.`,
  );
}
