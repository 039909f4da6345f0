import ms, { type StringValue } from 'ms';

export interface DelayRange {
  min: number;
  max: number;
}

/** Node's timers hold a signed 32-bit count of milliseconds, about 24 days. */
const LONGEST = 2 ** 31 - 1;
const SMALL_UNITS = new Map([
  ['ns', 1e-6],
  ['us', 1e-3],
  ['\u00b5s', 1e-3], // the micro sign
  ['\u03bcs', 1e-3], // the Greek letter
]);
const TERM = /(\d{1,15}(?:\.\d{1,15})?|\.\d{1,15}) *([a-z\u00b5\u03bc]+) */giy;

function termLength(amount: string, unit: string): number {
  const small = SMALL_UNITS.get(unit.toLowerCase());
  if (small !== undefined) return Number(amount) * small;
  return ms(`${amount}${unit}` as StringValue) ?? Number.NaN;
}

/** Milliseconds for `1m 30s`, `1h2m`, `1.5s` or a bare number of milliseconds. */
export function parseDuration(input: string): number | undefined {
  const text = input.trim();
  let total = 0;
  if (/^\d+(?:\.\d+)?$/.test(text)) {
    total = Number(text);
  } else {
    let read = 0;
    for (const [term, amount = '', unit = ''] of text.matchAll(TERM)) {
      total += termLength(amount, unit);
      read += term.length;
    }
    if (read === 0 || read < text.length) return undefined;
  }
  return total <= LONGEST ? total : undefined;
}

/** A duration, or a range such as `100ms..2s`. In `1..3s` both ends take the unit. */
export function parseDelay(text: string): DelayRange | undefined {
  const [low = '', high = low, ...more] = text.split('..').map((end) => end.trim());
  const unit = /^[\d.]+$/.test(low) ? (/^[\d.]+ *(\D+)$/.exec(high)?.[1] ?? '') : '';
  const max = parseDuration(high);
  if (max === undefined || more.length > 0) return undefined;
  // `100..2s` cannot mean 100 seconds, so there the bare number is milliseconds as usual.
  const min = [parseDuration(low + unit), parseDuration(low)].find(
    (length) => length !== undefined && length <= max,
  );
  return min === undefined ? undefined : { min, max };
}

export const formatDuration = (length: number): string =>
  length >= 1000 ? `${Math.round(length / 10) / 100}s` : `${Math.round(length * 10) / 10}ms`;

export const lengthOf = ({ min, max }: DelayRange, random: () => number): number =>
  min === max ? min : min + random() * (max - min);
