import { plainInteger } from '../../config/json.js';
import type { Generate } from '../fake.js';
import { faker } from '../faker.js';
import type { Options } from '../options.js';
import type { FakeTypes } from './fake-type.js';

const DEFAULT_SPAN = 1000;
const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export function integers(min: bigint, max: bigint): Generate {
  // One draw may hold as few as 32 bits, too few to reach every value of a wider range.
  if (max - min >= 2n ** 32n) return () => plainInteger(faker.number.bigInt({ min, max }));
  const span = Number(max - min);
  return () => plainInteger(min + BigInt(faker.number.int(span)));
}

const signed = (bits: bigint): Generate => integers(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n);
const unsigned = (bits: bigint): Generate => integers(0n, 2n ** bits - 1n);

function reportBackwards(options: Options, min: number | bigint, max: number | bigint): void {
  options.error('min', `"min" (${min}) is greater than "max" (${max}). Swap them.`);
}

function integerRange(options: Options): Generate {
  const span = BigInt(DEFAULT_SPAN);
  const [givenMin, givenMax] = [options.integer('min'), options.integer('max')];
  const min = givenMin ?? (givenMax !== undefined && givenMax < 0n ? givenMax - span : 0n);
  const max = givenMax ?? (min < span ? span : min + span);
  if (min <= max) return integers(min, max);
  reportBackwards(options, min, max);
  return integers(max, min);
}

/** From 0 to 1000, unless the one bound that is given lies outside that. */
export function readFloatRange(options: Options): { min: number; max: number } {
  const [givenMin, givenMax] = [options.number('min'), options.number('max')];
  const min = givenMin ?? (givenMax !== undefined && givenMax < 0 ? givenMax - DEFAULT_SPAN : 0);
  const max = givenMax ?? (min < DEFAULT_SPAN ? DEFAULT_SPAN : min + DEFAULT_SPAN);
  if (min <= max) return { min, max };
  reportBackwards(options, min, max);
  return { min: max, max: min };
}

function upToN(options: Options): Generate {
  const n = options.integer('n') ?? 100n;
  if (n >= 0n) return integers(0n, n);
  options.error('n', `"n" must be 0 or more, not ${n}.`);
  return () => 0;
}

function doubles({ min, max }: { min: number; max: number }): () => number {
  return () => {
    const share = faker.number.float();
    // Weighing the ends cannot overflow, as `max - min` can.
    return Math.min(max, Math.max(min, min * (1 - share) + max * share));
  };
}

function singles(range: { min: number; max: number }): Generate {
  const double = doubles(range);
  return () => {
    const value = double();
    const single = Math.fround(value);
    return single >= range.min && single <= range.max ? single : value;
  };
}

const ANY_FLOAT = { min: -1e6, max: 1e6 };

export const numberTypes = {
  bool: () => faker.datatype.boolean(),
  float32: singles(ANY_FLOAT),
  float32range: { withOptions: (options) => singles(readFloatRange(options)) },
  float64: doubles(ANY_FLOAT),
  float64range: { withOptions: (options) => doubles(readFloatRange(options)) },
  int: integers(-SAFE, SAFE),
  int8: signed(8n),
  int16: signed(16n),
  int32: signed(32n),
  int64: signed(64n),
  intn: { withOptions: upToN },
  number: { withOptions: integerRange },
  uint: integers(0n, SAFE),
  uint8: unsigned(8n),
  uint16: unsigned(16n),
  uint32: unsigned(32n),
  uint64: unsigned(64n),
  uintn: { withOptions: upToN },
} satisfies FakeTypes;
