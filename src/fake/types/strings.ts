import type { Generate } from '../fake.js';
import { faker } from '../faker.js';
import type { Options } from '../options.js';
import { between, digits, type FakeTypes } from './fake-type.js';

const ALPHABETS = {
  lower: 'abcdefghijklmnopqrstuvwxyz',
  upper: 'ABCDEFGHIJKLMNOPQRSTUVWXYZ',
  numeric: '0123456789',
  special: '!#$%&*+-.?@_',
};

/** Holds a character of every chosen kind, as far as its length allows. */
function password(options: Options): Generate {
  const alphabets = Object.entries(ALPHABETS)
    .filter(([name]) => options.flag(name) ?? true)
    .map(([, alphabet]) => alphabet);
  const wantsSpace = options.flag('space') ?? false;
  const length = options.count('length') ?? 12;
  if (alphabets.length === 0) {
    options.error('lower', 'this password has no characters to use. Turn one kind on.');
    return () => '';
  }
  const spaced = wantsSpace && length > Math.max(alphabets.length, 2);
  const sources = Array.from(
    { length: spaced ? length - 1 : length },
    (_, index) => alphabets[index] ?? alphabets.join(''),
  );
  return () => {
    const signs = faker.helpers.shuffle(sources).map((from) => faker.string.fromCharacters(from));
    // A space at either end would be trimmed by most forms.
    if (spaced) signs.splice(between(1, signs.length - 1), 0, ' ');
    return signs.join('');
  };
}

function ofLength(make: (length: number) => string): (options: Options) => Generate {
  return (options) => {
    const length = options.count('count') ?? 8;
    return () => make(length);
  };
}

export const stringTypes = {
  digit: () => digits(1),
  digitn: { withOptions: ofLength(digits) },
  letter: () => faker.string.alpha(),
  lettern: { withOptions: ofLength((length) => faker.string.alpha(length)) },
  password: { withOptions: password },
  uuid: () => faker.string.uuid(),
} satisfies FakeTypes;
