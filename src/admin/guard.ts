import { createHash, timingSafeEqual } from 'node:crypto';
import { isLoopback } from '../config/address.js';
import type { Settings } from '../config/schema/config.js';
import { HttpError } from '../http/http-error.js';
import { originList } from '../http/origins.js';
import type { MockRequest } from '../http/request.js';

export type AdminConfig = Exclude<Settings['admin'], boolean | undefined>;

const digest = (text = ''): Buffer => createHash('sha256').update(text).digest();

/** Keeps web pages, and callers without the token, away from the admin API. */
export function guard(
  { token, origins }: AdminConfig,
  isWidened: boolean,
): (request: MockRequest) => void {
  const isListed = originList(origins);
  return (request) => {
    // Beyond loopback any name may be ours, and the token stands guard instead.
    if (!isWidened && !isLoopback(request.hostname)) {
      throw new HttpError(403, `The admin API answers to localhost, not to "${request.hostname}".`);
    }
    const origin = request.header('origin');
    if (origin !== undefined && origin !== request.origin && !isListed(origin)) {
      const remedy = 'If it is yours, add it to "admin.origins".';
      throw new HttpError(403, `A page from ${origin} may not call the admin API. ${remedy}`);
    }
    // A preflight cannot carry the token, and neither can a browser that opens the dashboard.
    if (request.isPreflight || (request.isRead && /^\/(?:$|assets\/)/.test(request.path))) return;
    const given = /^bearer +(.*)$/i.exec(request.header('authorization') ?? '')?.[1];
    if (token && !timingSafeEqual(digest(given), digest(token))) {
      throw new HttpError(401, 'Send the "admin.token" as "Authorization: Bearer TOKEN".');
    }
  };
}
