import type { RateLimitConfig } from '../config/schema/rate-limit.js';

/** The outcome of one request. Times are milliseconds from now. */
export interface Quota {
  isAllowed: boolean;
  limit: number;
  remaining: number;
  /** Until the quota is whole again. */
  reset: number;
  /** Until the next request is allowed. */
  retry: number;
}

interface Usage {
  used: number;
  /** The moment from which the key is as good as new. */
  until: number;
}

type Take = (usage: Usage, now: number) => Quota;

const inWindows =
  (limit: number, window: number): Take =>
  (usage, now) => {
    if (usage.used === 0) usage.until = now + window;
    const isAllowed = usage.used < limit;
    if (isAllowed) usage.used++;
    const reset = usage.until - now;
    return { isAllowed, limit, remaining: limit - usage.used, reset, retry: reset };
  };

/** A token bucket, which needs to know only when it will be full. */
const atRate =
  (rate: number, limit: number): Take =>
  (usage, now) => {
    // The last term makes up for rounding, which could cost a burst its last request.
    const tokens = limit - (usage.until - now) * rate + 1e-6;
    const isAllowed = tokens >= 1;
    if (isAllowed) usage.until += 1 / rate;
    const remaining = Math.floor(isAllowed ? tokens - 1 : 0);
    return { isAllowed, limit, remaining, reset: usage.until - now, retry: (1 - tokens) / rate };
  };

const MAX_KEYS = 100_000;
const SWEEP_INTERVAL = 1000;

/** Counts requests by key. A key is forgotten once its quota is whole again. */
export class Limiter {
  readonly #usages = new Map<string, Usage>();
  readonly #take: Take;
  #sweptAt = 0;

  constructor({ max = 1, window = 60_000, rate, burst }: RateLimitConfig) {
    this.#take = rate ? atRate(rate, burst ?? Math.ceil(rate * 1000)) : inWindows(max, window);
  }

  get size(): number {
    return this.#usages.size;
  }

  take(key: string, now: number): Quota {
    if (now - this.#sweptAt >= SWEEP_INTERVAL || this.size >= MAX_KEYS) this.#sweep(now);
    const known = this.#usages.get(key);
    const usage = known && known.until > now ? known : { used: 0, until: now };
    this.#usages.set(key, usage);
    return this.#take(usage, now);
  }

  #sweep(now: number): void {
    this.#sweptAt = now;
    for (const [key, { until }] of this.#usages) {
      // When there are too many, the oldest go early.
      if (until <= now || this.size > MAX_KEYS * 0.9) this.#usages.delete(key);
    }
  }
}
