import { unescape as decodeLeniently } from 'node:querystring';
import { getProxyForUrl } from 'proxy-from-env';
import { isLoopback } from '../config/address.js';
import { HttpError } from '../http/http-error.js';
import { basicAuthorization, type Target } from './target.js';

/** The `proxy` setting: a URL, false for none, or nothing for the environment's. */
export type ProxySetting = string | false | undefined;

function fromEnvironment(target: Target): URL | undefined {
  const written = getProxyForUrl(target.origin);
  if (!written) return undefined;
  if (/^https?:/i.test(written) && URL.canParse(written)) return new URL(written);
  throw new HttpError(
    502,
    `The proxy for ${target.origin} in HTTP_PROXY, HTTPS_PROXY or ALL_PROXY is no http:// or ` +
      'https:// URL. Correct the variable, or set "proxy" in the config.',
  );
}

/** The company proxy to reach a target through, if any. */
export function proxyFor(target: Target, setting: ProxySetting): URL | undefined {
  if (setting === false) return undefined;
  if (setting === undefined) {
    return isLoopback(target.hostname) ? undefined : fromEnvironment(target);
  }
  // On another machine, "localhost" would mean that machine.
  const proxy = new URL(setting);
  return isLoopback(target.hostname) && !isLoopback(proxy.hostname) ? undefined : proxy;
}

export const proxyAuthorization = ({ username, password }: URL): string | undefined =>
  username || password ? basicAuthorization(decodeLeniently(`${username}:${password}`)) : undefined;
