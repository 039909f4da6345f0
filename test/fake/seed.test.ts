import { afterEach, expect, test, vi } from 'vitest';
import { faker, fakerMethods, withRandom } from '../../src/fake/faker.js';
import { seededRandom } from '../../src/fake/random.js';
import { fakeTypes } from '../../src/fake/types/all.js';
import { compile, errorsOf, samples } from './sample.js';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

function travel(to: string, zone: string): void {
  vi.useFakeTimers({ now: new Date(to), toFake: ['Date'] });
  vi.stubEnv('TZ', zone);
}

test('a seed gives the same values on any day, in any time zone', async () => {
  const properties: Record<string, unknown> = {
    local: { type: 'date.between', options: { from: '2020-01-01T10:00', to: '2020-02-01T10:00' } },
    shuffled: { type: 'helpers.shuffle', options: [[1, 2, 3, 4], { inplace: true }] },
    described: {
      schema: { properties: { createdAt: { type: 'string' }, at: { format: 'time' } } },
    },
  };
  for (const name of [...fakeTypes.keys(), ...fakerMethods.keys()]) {
    // Deprecated, and says so on the console.
    if (name === 'image.urlLoremFlickr') continue;
    if ((await errorsOf(name)).length === 0) properties[name] = name;
  }
  expect(Object.keys(properties).length).toBeGreaterThan(400);

  travel('2027-03-01T01:00Z', 'America/Los_Angeles');
  const { generate } = await compile({ type: 'object', properties });
  const first = generate(seededRandom(7));
  travel('2041-11-20T23:00Z', 'Asia/Tokyo');
  const restarted = await compile({ type: 'object', properties });

  expect(generate(seededRandom(7))).toEqual(first);
  expect(restarted.generate(seededRandom(7))).toEqual(first);
  expect(generate(seededRandom(8))).not.toEqual(first);
});

test('seeded dates stay on their side of the present for decades', async () => {
  for (const type of ['futuredate', 'date.future', 'date.soon']) {
    expect((await samples(type)).every((date) => date >= '2060')).toBe(true);
  }
  expect((await samples('pastdate')).every((date) => date < '2025')).toBe(true);
  for (const expiry of await samples('creditcardexp')) {
    expect(expiry).toMatch(/^(0[1-9]|1[0-2])\/6[1-5]$/);
  }
});

test('without a seed, dates follow the clock', async () => {
  travel('2035-01-01T00:00Z', 'UTC');
  const spec = { properties: { past: 'pastdate', future: 'futuredate' } };
  const { generate } = await compile(spec, false);
  expect(generate(seededRandom(1))).toEqual({
    past: expect.stringMatching(/^2034-/),
    future: expect.stringMatching(/^2035-/),
  });
});

test('a nested run gives the outer source of randomness back, even if it fails', () => {
  const value = withRandom(
    () => 0,
    true,
    () => {
      expect(() => withRandom(Math.random, false, () => faker.number.int(-1))).toThrow();
      return faker.number.int();
    },
  );
  expect(value).toBe(0);
});
