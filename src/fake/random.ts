/** A source of numbers from 0 up to, but not including, 1. */
export type Random = () => number;

/**
 * A repeatable `Random` (SplitMix32). Each `stream` name has its own sequence, so that what one
 * mock draws does not depend on how often the others were called.
 */
export function seededRandom(seed: number | bigint, stream = ''): Random {
  let state = 0x811c9dc5;
  for (const byte of Buffer.from(`${seed} ${stream}`)) state = Math.imul(state ^ byte, 0x01000193);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  };
}

/** Repeatable under the config's `seed`, and otherwise not. */
export const randomFor = (seed: bigint | undefined, stream: string): Random =>
  seed === undefined ? Math.random : seededRandom(seed, stream);
