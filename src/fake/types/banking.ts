import { createHash } from 'node:crypto';
import { createBase58check } from '@scure/base';
import type { Generate } from '../fake.js';
import { faker } from '../faker.js';
import type { Options } from '../options.js';
import { withIsinDigit, withLuhnDigit, withRoutingDigit } from './check-digits.js';
import { between, digits, type FakeTypes, oneOf } from './fake-type.js';
import { readFloatRange } from './numbers.js';

const base58check = createBase58check((data: Uint8Array) =>
  createHash('sha256').update(data).digest(),
);

const bytes = (length: number): number[] => Array.from({ length }, () => between(0, 255));
const isinCountry = oneOf('US, CA, GB, DE, FR, NL, CH, JP, AU, SE');

function cusip(): string {
  // I and O are not issued, as they look like digits.
  const middle = faker.string.alphanumeric({ length: 5, casing: 'upper', exclude: ['I', 'O'] });
  return withLuhnDigit(digits(3) + middle);
}

function isin(): string {
  const country = isinCountry();
  return withIsinDigit(country + (country === 'US' || country === 'CA' ? cusip() : digits(9)));
}

function price(options: Options): Generate {
  const { min, max } = readFloatRange(options);
  // Rounding to a thousandth of a cent first undoes errors like 1.1 * 100 = 110.00000000000001.
  const lowest = Math.ceil(Number((min * 100).toFixed(3)));
  const highest = Math.floor(Number((max * 100).toFixed(3)));
  if (lowest <= highest) return () => between(lowest, highest) / 100;
  options.error('min', `no price in whole cents lies from ${min} to ${max}. Widen the range.`);
  return () => min;
}

export const bankingTypes = {
  achaccount: () => digits(12),
  // The first two digits name one of the twelve Federal Reserve districts.
  achrouting: () => withRoutingDigit(String(between(1, 12)).padStart(2, '0') + digits(6)),
  bitcoinaddress: () => base58check.encode(Uint8Array.of(0x00, ...bytes(20))),
  // Wallet Import Format. The first byte keeps the key above zero and below the curve's order.
  bitcoinprivatekey: () => base58check.encode(Uint8Array.of(0x80, between(1, 254), ...bytes(31))),
  currencylong: () => faker.finance.currencyName(),
  currencyshort: () => faker.finance.currencyCode(),
  cusip,
  isin,
  price: { withOptions: price },
} satisfies FakeTypes;
