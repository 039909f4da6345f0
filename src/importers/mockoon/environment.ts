import type { Foreign } from '../../config/format.js';
import type { Losses } from '../translation/losses.js';
import { child, type Part, textOf } from '../translation/part.js';
import type { Buckets } from './buckets.js';

/** What all routes of one environment share. */
export interface Environment {
  part: Part;
  document: Foreign;
  losses: Losses;
  buckets: Buckets;
  /** Empty, or with a slash in front and none behind. */
  prefix: string;
  /** What each response adds to its own, in milliseconds. */
  latency: number;
}

/** What a part of one route is translated with. */
export interface Scope extends Environment {
  /** The buckets that the route reads or changes, gathered on the way. */
  used: Set<string>;
  /** Our names for the parameters that Express only numbers. */
  params: ReadonlyMap<string, string>;
}

export const textAt = (part: Part, key: string): string => textOf(child(part, key)) ?? '';

export const isOn = (part: Part, key: string): boolean => textAt(part, key) === 'true';

export const millisecondsAt = (part: Part, key: string): number =>
  Math.max(0, Number(textAt(part, key)) || 0);

export const delayOf = (milliseconds: number): { delay?: string } =>
  milliseconds > 0 ? { delay: `${milliseconds}ms` } : {};
