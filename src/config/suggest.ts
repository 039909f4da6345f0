import { distance } from 'fastest-levenshtein';

const plain = (name: string): string => name.toLowerCase().replace(/[-_\s]/g, '');

const letters = (name: string): string => [...name].sort().join('');

/** The known name that a misspelt one most likely means, if any is close. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  const wanted = plain(name);
  let best: string | undefined;
  let bestDistance = Math.max(wanted.length > 3 ? 2 : 1, Math.floor(wanted.length / 4)) + 1;
  for (const candidate of known) {
    const counted = distance(wanted, plain(candidate));
    // Two letters in each other's place are one slip.
    const edits = counted === 2 && letters(wanted) === letters(plain(candidate)) ? 1 : counted;
    if (edits < bestDistance) [best, bestDistance] = [candidate, edits];
  }
  return best;
}

/** A sentence to end an error with: the nearest name, or else `fallback`. */
export function didYouMean(name: string, known: Iterable<string>, fallback: string): string {
  const guess = nearest(name, known);
  return guess === undefined ? fallback : `Did you mean "${guess}"?`;
}
