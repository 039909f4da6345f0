import { isLocalName } from '../../config/address.js';
import type { MappingConfig } from '../../config/schema/mapping.js';
import {
  type HeaderList,
  headerNames,
  headerValue,
  headerValues,
  withoutHeaders,
} from '../../http/headers.js';
import { HttpError } from '../../http/http-error.js';
import { hostnameOfOrigin, originList } from '../../http/origins.js';
import type { MockRequest } from '../../http/request.js';
import type { Step } from '../step.js';

const OURS = new Set([
  'access-control-allow-origin',
  'access-control-allow-credentials',
  'access-control-expose-headers',
]);
/** Scripts can read these anyway, or never. */
const NOT_WORTH_EXPOSING =
  /^(?:cache-control|content-(?:language|length|type)|expires|last-modified|pragma|set-cookie|vary|access-control-.*)$/i;
const VARY = new Set(['vary']);

/** Even without an `Origin`: a cache must not hand this answer to a request that has one. */
function varyByOrigin(headers: HeaderList): HeaderList {
  if (headerValue(headers, 'vary') === undefined) return [...headers, 'Vary', 'Origin'];
  const vary = headerValues(headers, 'vary').join(', ');
  if (/(?:^|,)\s*(?:origin|\*)\s*(?:,|$)/i.test(vary)) return headers;
  return [...withoutHeaders(headers, VARY), 'Vary', vary ? `${vary}, Origin` : 'Origin'];
}

function granted(origin: string, headers: HeaderList): HeaderList {
  // By name, because `*` means nothing to a request with credentials.
  const exposed = new Set(headerNames(headers).filter((name) => !NOT_WORTH_EXPOSING.test(name)));
  return [
    ...varyByOrigin(withoutHeaders(headers, OURS)),
    ...['Access-Control-Allow-Origin', origin],
    ...['Access-Control-Allow-Credentials', 'true'],
    ...['Access-Control-Expose-Headers', [...exposed].join(', ')],
  ];
}

/** An image, script or frame on another site's page sends no `Origin`, but gives itself away. */
function embedderOf(request: MockRequest): string | undefined {
  if (request.header('sec-fetch-site') !== 'cross-site') return undefined;
  if (request.header('sec-fetch-dest') === 'document') return undefined;
  return /^https?:\/\/[^/]+/.exec(request.header('referer') ?? '')?.[0] ?? 'null';
}

/** Refuses pages from foreign origins, and sees to it that the others can read any answer. */
export function admitOrigin({ cors }: MappingConfig): Step | undefined {
  if (cors === false) return undefined;
  const isListed = originList(typeof cors === 'object' ? cors.origins : []);
  const isAllowed = (origin: string, request: MockRequest): boolean => {
    const hostname = hostnameOfOrigin(origin);
    return (
      (!!hostname && (isLocalName(hostname) || hostname === request.hostname)) || isListed(origin)
    );
  };

  return (exchange) => {
    const { request } = exchange;
    const origin = request.header('origin');
    const caller = origin ?? embedderOf(request);
    exchange.finishHeaders = varyByOrigin;
    if (caller !== undefined && !isAllowed(caller, request)) {
      const remedy = `If it is yours, add it to "cors.origins", or pass --cors-origin ${caller}`;
      throw new HttpError(
        403,
        `A page from the origin ${caller} may not call this proxy. ${remedy}`,
      );
    }
    if (origin !== undefined) exchange.finishHeaders = (headers) => granted(origin, headers);
    return false;
  };
}
