import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { codeOf, messageOf } from '../config/user-error.js';
import type { Backing } from './backing.js';
import type { Contents, Draft } from './contents.js';
import { type Changes, Entry } from './entry.js';
import { BEGIN, COMMIT, FORMAT, KEYS, RENEW } from './redis-scripts.js';

/** How long a replica that has died can hold up the others. */
const LEASE = 3000;
const MAX_WAIT = 10_000;
const TIMEOUT = 2000;

type Begun = [format: string, epoch: string, version: string, isAll: number, entries: string[]];

const encode = (entry: Entry | undefined): string =>
  entry ? `${entry.expires ?? ''} ${entry.json}` : '';

function decode(pairs: string[]): Changes {
  const changes: Changes = new Map();
  for (let at = 0; at < pairs.length; at += 2) {
    const text = pairs[at + 1] as string;
    const split = text.indexOf(' ');
    const expires = split > 0 ? Number(text.slice(0, split)) : undefined;
    changes.set(pairs[at] as string, text ? new Entry(text.slice(split + 1), expires) : undefined);
  }
  return changes;
}

class RedisBacking implements Backing {
  readonly isCurrent = false;
  readonly isLocal = false;
  readonly #me = randomUUID();
  readonly #redis: Redis;
  readonly #keys: string[];
  /** Without the password. */
  readonly #name: string;
  #seen = { epoch: '', version: '0' };
  #renewing: NodeJS.Timeout | undefined;
  #lastFailure: unknown;

  constructor(url: string, prefix: string) {
    this.#name = `Redis at ${new URL(url).host}`;
    this.#keys = KEYS.map((key) => `${prefix}:${key}`);
    // A request fails at once while Redis is away, and nothing is sent twice.
    this.#redis = new Redis(url, {
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      maxRetriesPerRequest: 0,
      connectTimeout: TIMEOUT,
      commandTimeout: TIMEOUT,
      disconnectTimeout: 0,
      retryStrategy: (attempt) => Math.min(attempt * 50, 500),
    });
    this.#redis.on('error', (error) => {
      this.#lastFailure = error;
    });
  }

  /** Gives why Redis cannot be used, if it cannot. */
  connected(): Promise<string | undefined> {
    return once(this.#redis, 'ready', { signal: AbortSignal.timeout(TIMEOUT) }).then(
      () => undefined,
      (error) => this.#failure(error).message,
    );
  }

  async begin(contents: Contents): Promise<void> {
    const [format, epoch, version, isAll, pairs] = await this.#lock();
    if (format !== FORMAT) {
      throw new Error(
        `${this.#name} holds state in the format ${format}. Use a newer Mockover, or another "state.prefix".`,
      );
    }
    if (isAll) contents.replace(decode(pairs));
    else contents.apply(decode(pairs));
    this.#seen = { epoch, version };
    this.#renewing = setInterval(() => this.#run(RENEW, [LEASE]).catch(() => {}), LEASE / 3);
  }

  async commit({ changes }: Draft): Promise<void> {
    clearInterval(this.#renewing);
    const version = await this.#run(
      COMMIT,
      [...changes].flatMap(([key, entry]) => [key, encode(entry)]),
    );
    if (version === null)
      throw new Error(`${this.#name} has lost our lock, so nothing was changed. Try again.`);
    this.#seen.version = String(version);
  }

  close(): void {
    clearInterval(this.#renewing);
    this.#redis.disconnect();
  }

  async #lock(): Promise<Begun> {
    const { epoch, version } = this.#seen;
    for (const start = performance.now(); performance.now() - start < MAX_WAIT; await sleep(1)) {
      const begun = await this.#run(BEGIN, [LEASE, epoch, version, randomUUID()]);
      if (begun) return begun as Begun;
    }
    throw new Error(`Another replica is holding up the state in ${this.#name}. Try again.`);
  }

  #run(script: string, args: (string | number)[]): Promise<unknown> {
    return this.#redis
      .call('EVAL', [script, KEYS.length, ...this.#keys, this.#me, ...args])
      .catch((error) => {
        throw this.#failure(
          this.#redis.status === 'ready' ? error : (this.#lastFailure ?? 'the connection is lost'),
        );
      });
  }

  #failure(error: unknown): Error {
    const reason = messageOf(error) || codeOf(error);
    return new Error(
      `The state is in ${this.#name}, which cannot be used (${reason}). Start it, or correct "state.redis".`,
    );
  }
}

/** Opens whether or not Redis is up, so that mocks without state are served meanwhile. */
export async function openRedis(
  url: string,
  prefix: string,
  warn: (text: string) => void,
): Promise<Backing> {
  const backing = new RedisBacking(url, prefix);
  const failure = await backing.connected();
  if (failure) warn(`${failure} Until then, mocks with state answer 503.`);
  return backing;
}
