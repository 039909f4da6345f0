import { isIP } from 'node:net';
import * as z from 'zod';
import { parseDuration } from '../duration.js';
import { headerName } from './http.js';
import { expecting, oneOrMore, section } from './structures.js';
import { choice, count, leaf, positiveDuration } from './values.js';

/** In requests per millisecond. */
const rate = leaf<number, string | number>({
  expected: 'a rate such as 10/s, 100/m or 5/30s',
  json: { type: ['string', 'number'] },
  read(text) {
    const [, amount, span = 's'] = /^\s*(\d*\.?\d+)\s*(?:\/\s*(.+))?$/.exec(text) ?? [];
    const perMillisecond =
      Number(amount) / (parseDuration(/^\d/.test(span) ? span : `1${span}`) ?? 0);
    return perMillisecond > 0 && perMillisecond < Infinity ? perMillisecond : undefined;
  },
});

const network = leaf<[address: string, bits: number]>({
  expected: 'an address or a network, such as 10.0.0.0/8',
  json: { type: 'string' },
  read(text) {
    const [, address = '', bits] = /^([^/]+)(?:\/(\d+))?$/.exec(text.trim()) ?? [];
    const most = isIP(address) === 4 ? 32 : 128;
    return isIP(address) && Number(bits ?? 0) <= most ? [address, Number(bits ?? most)] : undefined;
  },
});

const USE_MAX = 'Use "max".';

export const rateLimit = section(
  '"rate-limit"',
  {
    max: count.optional().describe('The requests allowed in each window.'),
    window: positiveDuration.optional().describe('Default: 1m.'),
    rate: rate.optional().describe('A steady rate, such as 10/s, in place of "max".'),
    burst: count.optional().describe("The requests allowed at once. Default: a second's worth."),
    key: z
      .union(
        [choice('client', 'none'), section('"key"', { header: headerName })],
        expecting('client, none or {header: NAME}'),
      )
      .optional()
      .describe('Who has a quota of their own. Default: each client address.'),
    'trusted-proxies': oneOrMore(network)
      .optional()
      .describe('Whose X-Forwarded-For names the client.'),
  },
  {
    limit: USE_MAX,
    requests: USE_MAX,
    'max-requests': USE_MAX,
    header: 'Write "key: {header: NAME}".',
  },
).superRefine(({ max, window, rate: steady, burst }, context) => {
  if ((max && !steady && !burst) || (steady && !max && !window)) return;
  const message = '"rate-limit" takes either {max: 100, window: 1m} or {rate: 10/s, burst: 20}.';
  context.addIssue({ code: 'custom', message });
});

export type RateLimitConfig = z.output<typeof rateLimit>;
