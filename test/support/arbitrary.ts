import fc from 'fast-check';

/** Mostly the words of a language in any order, since other text seldom gets past its first token. */
export const textFrom = (words) =>
  fc.string({
    unit: fc.oneof(
      { weight: 12, arbitrary: fc.constantFrom(...words) },
      { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 2 }) },
    ),
    maxLength: 14,
    size: 'max',
  });
