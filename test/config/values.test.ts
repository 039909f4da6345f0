import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatAddress, parseAddress } from '../../src/config/address.js';
import { parseDelay, parseDuration } from '../../src/config/duration.js';
import { parseSize } from '../../src/config/size.js';

test.for([
  ['250', 250],
  ['1.5s', 1500],
  ['1m 30s', 90_000],
  ['1h2m3s', 3_723_000],
  ['1s 500ms', 1500],
  ['1500us', 1.5],
  ['2000µs', 2],
  ['3000000ns', 3],
  ['2 minutes', 120_000],
  ['', undefined],
  ['-1s', undefined],
  ['1s 5', undefined],
  ['30d', undefined],
])('the duration %j is %s ms', ([text, length]) => {
  expect(parseDuration(text)).toBe(length);
});

test.for([
  ['100ms..2s', { min: 100, max: 2000 }],
  ['1..3s', { min: 1000, max: 3000 }],
  ['100..2s', { min: 100, max: 2000 }],
  ['2s..1s', undefined],
  ['1s..', undefined],
])('the delay %j is %j', ([text, range]) => {
  expect(parseDelay(text)).toEqual(range);
});

test('any text is a rising range or no delay at all', () => {
  const text = fc.string({
    unit: fc.constantFrom('1', '0', '.', '..', 's', 'ms', 'µs', ' ', '-', 'e'),
  });
  const isSound = (range) => range === undefined || (range.min >= 0 && range.min <= range.max);
  fc.assert(
    fc.property(text, (one) => isSound(parseDelay(one))),
    { seed: 1, numRuns: 2000 },
  );
});

test('sizes count in 1,024s', () => {
  expect(['512', '50kb', '1.5 MB', '0', 'kb'].map(parseSize)).toEqual([
    512,
    51_200,
    1_572_864,
    undefined,
    undefined,
  ]);
});

test.for([
  ['3000', 'http://localhost:3000'],
  ['localhost:3000', 'http://localhost:3000'],
  ['api.example.com', 'https://api.example.com'],
  ['HTTPS://API.example.com:443/v1/', 'https://api.example.com/v1'],
  ['//*.shop.test', '//*.shop.test'],
  ['http://[0:0:0:0:0:0:0:1]:81', 'http://[::1]:81'],
  ['http://me:secret@bücher.example/é', 'http://xn--bcher-kva.example/%C3%A9'],
])('the address %s is %s', ([written, meant]) => {
  expect(formatAddress(parseAddress(written))).toBe(meant);
});
