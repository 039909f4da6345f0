import { createHash } from 'node:crypto';
import { isIPv4, isIPv6 } from 'node:net';
import { describe, expect, test } from 'vitest';
import { fakeTypes } from '../../src/fake/types/all.js';
import { withIsinDigit, withLuhnDigit } from '../../src/fake/types/check-digits.js';
import { sample, samples } from './sample.js';

const DOUBLED = [0, 2, 4, 6, 8, 1, 3, 5, 7, 9];
const total = (numbers: number[]): number => numbers.reduce((a, b) => a + b);

function passesLuhn(digits: string): boolean {
  const values = [...digits].reverse().map(Number);
  return total(values.map((digit, i) => (i % 2 ? (DOUBLED[digit] ?? 0) : digit))) % 10 === 0;
}

function base58checkPayload(text: string): Buffer {
  const alphabet = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz';
  const number = [...text].reduce((sum, sign) => sum * 58n + BigInt(alphabet.indexOf(sign)), 0n);
  const hex = number.toString(16);
  const zeros = '00'.repeat(text.search(/[^1]/));
  const bytes = Buffer.from(zeros + (hex.length % 2 ? '0' : '') + hex, 'hex');
  const sha = (data: Buffer): Buffer => createHash('sha256').update(data).digest();
  expect(sha(sha(bytes.subarray(0, -4))).subarray(0, 4)).toEqual(bytes.subarray(-4));
  return bytes.subarray(0, -4);
}

test('all 174 types give varied values without options', async () => {
  expect(fakeTypes.size).toBe(174);
  for (const type of fakeTypes.keys()) {
    const texts = (await samples<unknown>(type, 40)).map(String);
    expect(new Set(texts).size, type).toBeGreaterThan(1);
    for (const text of texts) expect(text, type).not.toMatch(/^\s|\s$|^$|undefined|NaN|\[object/);
  }
});

describe('check digits', () => {
  test('match published identifiers', () => {
    expect(withIsinDigit('US037833100')).toBe('US0378331005');
    expect(withIsinDigit('AU0000XVGZA')).toBe('AU0000XVGZA3');
    expect(withLuhnDigit('38259P50')).toBe('38259P508');
  });

  test('isin', async () => {
    for (const isin of await samples('isin')) {
      expect(isin).toMatch(/^[A-Z]{2}[A-Z\d]{9}\d$/);
      expect(passesLuhn(isin.replace(/[A-Z]/g, (c) => String(c.charCodeAt(0) - 55)))).toBe(true);
    }
  });

  test('cusip', async () => {
    for (const cusip of await samples('cusip')) {
      expect(cusip).toMatch(/^\d{3}[A-HJ-NP-Z\d]{5}\d$/);
      const products = [...cusip].map((sign, i) => Number.parseInt(sign, 36) * (i % 2 ? 2 : 1));
      expect(total([...products.join('')].map(Number)) % 10).toBe(0);
    }
  });

  test('achrouting', async () => {
    const weights = [3, 7, 1, 3, 7, 1, 3, 7, 1];
    for (const routing of await samples('achrouting')) {
      expect(routing).toMatch(/^(0[1-9]|1[0-2])\d{7}$/);
      expect(total(weights.map((weight, i) => weight * Number(routing[i]))) % 10).toBe(0);
    }
  });

  test.each([
    ['bitcoinaddress', 0x00, 21],
    ['bitcoinprivatekey', 0x80, 33],
  ])('%s', async (type, version, length) => {
    for (const text of await samples(type)) {
      const payload = base58checkPayload(text);
      expect([payload[0], payload.length]).toEqual([version, length]);
    }
  });

  test.each([
    [{}, /^\d{14,16}$/],
    [{ types: ['visa'] }, /^4\d{15}$/],
    [{ types: 'american-express', gaps: true }, /^3[47]\d\d \d{6} \d{5}$/],
    [{ bins: [411111, '555555'], gaps: true }, /^(4111 11|5555 55)\d\d \d{4} \d{4}$/],
  ])('creditcardnumber with %j', async (options, shape) => {
    for (const number of await samples({ type: 'creditcardnumber', options })) {
      expect(number).toMatch(shape);
      expect(passesLuhn(number.replaceAll(' ', ''))).toBe(true);
    }
  });
});

test.each([
  ['countryabr', {}, /^[A-Z]{2}$/],
  ['stateabr', {}, /^[A-Z]{2}$/],
  ['zip', {}, /^\d{5}$/],
  ['hexcolor', {}, /^#[\da-f]{6}$/],
  ['email', {}, /^[\w.-]+@example\.(com|org|net)$/],
  ['phone', {}, /^[2-9]\d\d[2-9]\d{6}$/],
  ['ssn', {}, /^(?!000|666|9)\d{3}(?!00)\d\d(?!0000)\d{4}$/],
  ['uuid', {}, /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/],
  ['emoji', {}, /^\p{Emoji_Presentation}$/u],
  ['weekday', {}, /^(Mon|Tues|Wednes|Thurs|Fri)day$/],
  ['timezoneabv', {}, /^[A-Z]{3}$/],
  ['timezonefull', {}, /^\(UTC[+-]\d\d:[03]0\) [A-Z]/],
  ['operauseragent', {}, /^Mozilla\/5\.0 \(.+ OPR\/[\d.]+$/],
  ['pronounpersonal', {}, /^(I|you|he|she|it|we|they)$/],
  ['pronounreflective', {}, /^[a-z]+sel(f|ves)$/],
  ['adverbmanner', {}, /^[a-z]+ly$/],
  ['prepositiondouble', {}, /^[a-z]+ [a-z]+$/],
  ['question', {}, /^[A-Z][a-z ]+\?$/],
  ['digitn', { count: 30 }, /^\d{30}$/],
  ['lettern', { count: '5' }, /^[a-zA-Z]{5}$/],
  ['password', { length: 4 }, /^(?=.*[a-z])(?=.*[A-Z])(?=.*\d)(?=.*[^a-zA-Z\d])\S{4}$/],
  ['password', { lower: false, upper: false, special: false }, /^\d{12}$/],
  ['password', { space: true, length: 8 }, /^(?=.{8}$)\S+ \S+$/],
])('%s with %j looks right', async (type, options, shape) => {
  for (const text of await samples({ type, options })) expect(text).toMatch(shape);
});

test('addresses and regions are accepted by the platform', async () => {
  expect((await samples('ipv4address')).every(isIPv4)).toBe(true);
  expect((await samples('ipv6address')).every(isIPv6)).toBe(true);
  expect((await samples('url')).every((url) => URL.canParse(url))).toBe(true);
  for (const timeZone of new Set(await samples('timezoneregion'))) {
    expect(() => new Intl.DateTimeFormat('en', { timeZone })).not.toThrow();
  }
});

describe('numbers', () => {
  test.each([
    ['int8', {}, -128, 127],
    ['uint8', {}, 0, 255],
    ['intn', { n: 3 }, 0, 3],
    ['number', { min: -2n, max: 2n }, -2, 2],
    ['number', { min: 5000 }, 5000, 6000],
    ['number', { max: -5 }, -1005, -5],
    ['price', { min: 1.1, max: 1.15 }, 1.1, 1.15],
  ])('%s with %o reaches both ends and no further', async (type, options, min, max) => {
    const values = await samples<number>({ type, options }, 10_000);
    expect([Math.min(...values), Math.max(...values)]).toEqual([min, max]);
  });

  test('64-bit integers are exact', async () => {
    const values = await samples<bigint>('uint64');
    expect(values.every((value) => value >= 0n && value < 2n ** 64n)).toBe(true);
    expect(values.some((value) => value > 2n ** 63n && value % 2n === 1n)).toBe(true);
    const only = 2n ** 60n + 1n;
    expect(await sample({ type: 'number', options: { min: only, max: only } })).toBe(only);
  });

  test('a float32 has single precision and keeps its range', async () => {
    const spec = { type: 'float32range', options: { min: 0.1, max: 0.2 } };
    for (const value of await samples<number>(spec)) {
      expect(value === Math.fround(value) && value >= 0.1 && value <= 0.2).toBe(true);
    }
  });
});

describe('text', () => {
  test.each(['sentence', 'loremipsumsentence', 'string'])('%s counts its words', async (type) => {
    for (let wordcount = 1; wordcount <= 20; wordcount++) {
      const text = await sample({ type, options: { wordcount } });
      expect(text).toMatch(/^[A-Z][a-z ]*\.$/);
      expect(text.split(' ')).toHaveLength(wordcount);
    }
  });

  test.each(['paragraph', 'loremipsumparagraph'])('%s follows its options', async (type) => {
    const options = { paragraphcount: 3, sentencecount: 2, wordcount: 4, paragraphseparator: '|' };
    const text = await sample({ type, options });
    expect(text.replace(/\w+/g, 'w')).toBe(Array(3).fill('w w w w. w w w w.').join('|'));
  });
});
