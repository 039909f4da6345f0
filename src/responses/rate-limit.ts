import { BlockList, isIP } from 'node:net';
import type { RateLimitConfig } from '../config/schema/rate-limit.js';
import type { Exchange } from '../http/exchange.js';
import { headerChanges, headerTokens } from '../http/headers.js';
import { HttpError } from '../http/http-error.js';
import type { Memory } from '../http/memory.js';
import type { MockRequest } from '../http/request.js';
import { Limiter, type Quota } from '../state/limiter.js';

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

/** The nearest address that is not a trusted proxy's. Those further left may be made up. */
function compileClient(
  proxies: RateLimitConfig['trusted-proxies'] = [],
): (request: MockRequest) => string {
  const trusted = new BlockList();
  for (const [address, bits] of proxies) trusted.addSubnet(address, bits, familyOf(address));
  return (request) => {
    const hops = proxies.length > 0 ? headerTokens(request.headers, 'x-forwarded-for') : [];
    let client = request.ip;
    while (hops.length > 0 && trusted.check(client, familyOf(client))) {
      client = (hops.pop() as string).replace(/^\[(.*)\].*|^([\d.]+):\d+$/, '$1$2');
    }
    // One client reaches localhost by either family.
    return client === '::1' ? '127.0.0.1' : client;
  };
}

/** Gives a function that counts a request against its quota. */
export function compileRateLimit(
  config: RateLimitConfig,
): (request: MockRequest, memory: Memory) => Quota {
  const { key = 'client' } = config;
  const newLimiter = (): Limiter => new Limiter(config);
  const clientOf = compileClient(config['trusted-proxies']);
  const keyOf = (request: MockRequest): string => {
    if (key === 'none') return '';
    const value = key === 'client' ? undefined : request.header(key.header.toLowerCase());
    return value === undefined ? clientOf(request) : `header ${value.slice(0, 1024)}`;
  };
  return (request, memory) => memory.of(config, newLimiter).take(keyOf(request), performance.now());
}

const seconds = (milliseconds: number): string =>
  String(Math.max(1, Math.ceil(milliseconds / 1000)));

/** Tells the client of its quota, and answers 429 if that is used up. Says whether it has. */
export function refusesOver(quota: Quota, exchange: Exchange): boolean {
  const { isAllowed, limit, remaining, reset, retry } = quota;
  exchange.lastChanges = headerChanges({
    'X-RateLimit-Limit': [String(limit)],
    'X-RateLimit-Remaining': [String(remaining)],
    'X-RateLimit-Reset': [seconds(reset)],
    ...(!isAllowed && { 'Retry-After': [seconds(retry)] }),
  });
  if (isAllowed) return false;
  const message = `The "rate-limit" is reached. Try again in ${seconds(retry)} s.`;
  exchange.fail(new HttpError(429, message), 'mock');
  return true;
}
