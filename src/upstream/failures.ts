import { formatDuration } from '../config/duration.js';
import { codeOf, messageOf } from '../config/user-error.js';
import { HttpError } from '../http/http-error.js';
import type { Target } from './target.js';

/** The way to the upstream, for naming in errors. */
export interface Way {
  target: Target;
  proxy: URL | undefined;
  /** The setting that names the target. Default: `to`. */
  key?: string;
}

// `origin` never holds the proxy's password.
const describe = ({ target, proxy }: Way): string =>
  proxy ? `${target.origin} (through the proxy ${proxy.origin})` : target.origin;

const CHECK_PROXY = 'Check "proxy", or HTTP_PROXY and HTTPS_PROXY.';
const TRUST = 'Name its CA in "upstream.ca", or set "upstream.insecure: true".';

/** By error code: the cause, and the remedy. `reach` marks those that may be the company proxy's. */
const FAILURES: [code: RegExp, cause: string, remedy: string, reach?: true][] = [
  [/^ECONNREFUSED$/, 'refused the connection', 'Start it, or correct "to".', true],
  [
    /^(?:ENOTFOUND|EAI_)/,
    'has a name that does not resolve',
    'Correct "to"; behind a company proxy, set "proxy".',
    true,
  ],
  [
    /^(?:EHOSTUNREACH|ENETUNREACH|EADDRNOTAVAIL|ETIMEDOUT)$/,
    'cannot be reached',
    'Check the network or VPN, and "to"; behind a company proxy, set "proxy".',
    true,
  ],
  [
    /^ERR_TLS_CERT_ALTNAME/,
    'has a certificate for another name',
    'Use that name in "to", or set "upstream.insecure: true".',
  ],
  [
    /^CERT_(?:HAS_EXPIRED|NOT_YET_VALID)$/,
    'has a certificate that is out of date',
    'Renew it, or set "upstream.insecure: true".',
  ],
  [
    /^(?:EPROTO$|ERR_SSL_)/,
    'failed the TLS handshake',
    'If it speaks HTTP, write http:// in "to".',
  ],
  [/CERT|^UNABLE_TO_|^INVALID_(?:CA|PURPOSE)$/, 'has a certificate that is not trusted', TRUST],
  [
    /^(?:ECONNRESET|EPIPE)$/,
    'closed the connection without an answer',
    'See its log, and check the scheme and the port in "to".',
  ],
  [/^HPE_/, 'sent an answer that is not valid HTTP', 'Check the scheme and the port in "to".'],
];

/** OpenSSL puts its reason between a thread's number and a line of its own source. */
function detailOf(error: unknown): string {
  const message = messageOf(error).trim();
  return /:SSL routines:[^:]*:([^:]+)/.exec(message)?.[1] ?? message;
}

export function unreachable(way: Way, error: unknown): HttpError {
  // A name with several addresses fails once for each.
  const causes: unknown[] = error instanceof AggregateError ? error.errors : [error];
  const code = codeOf(error) ?? codeOf(causes[0]) ?? '';
  const detail = causes.map(detailOf).join('; ');
  const [, cause = 'failed', remedy = 'Check "to".', reach] =
    FAILURES.find(([pattern]) => pattern.test(code)) ?? [];
  const message =
    way.proxy && reach
      ? `The proxy ${way.proxy.origin}, on the way to ${way.target.origin}, ${cause} (${detail}). ${CHECK_PROXY}`
      : `The upstream ${describe(way)} ${cause} (${detail}). ${remedy.replace('"to"', `"${way.key ?? 'to'}"`)}`;
  return new HttpError(502, message, { cause: error });
}

export const timedOut = (way: Way, timeout: number): HttpError =>
  new HttpError(
    504,
    `The upstream ${describe(way)} did not answer within ${formatDuration(timeout)}. ` +
      'Raise "upstream.timeout" if it needs longer.',
  );

export function refusedByProxy({ proxy, target }: Way, code: number): HttpError {
  const remedy = code === 407 ? 'Give it a login: "proxy: http://user:password@host:port".' : '';
  const refusal = `The proxy ${proxy?.origin} answered ${code} when asked for ${target.origin}.`;
  return new HttpError(502, `${refusal} ${remedy || CHECK_PROXY}`);
}

export const brokeOff = (target: Target): HttpError =>
  new HttpError(502, `The upstream ${target.origin} broke off in mid-answer. See its log.`);
