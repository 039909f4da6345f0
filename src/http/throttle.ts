import { Transform } from 'node:stream';

const SLICES_PER_SECOND = 20;

/** Lets bytes through at a steady rate, in slices small enough for progress to look smooth. */
export function throttle(bytesPerSecond: number): Transform {
  const sliceSize = Math.ceil(bytesPerSecond / SLICES_PER_SECOND);
  let due = 0;
  let timer: NodeJS.Timeout | undefined;
  return new Transform({
    transform(chunk: Buffer, _encoding, done) {
      const sendFrom = (offset: number): void => {
        if (offset >= chunk.length) {
          done();
          return;
        }
        const slice = chunk.subarray(offset, offset + sliceSize);
        const now = performance.now();
        // A late timer is made up for, but a quiet spell earns no burst.
        if (due < now - 1000 / SLICES_PER_SECOND) due = now;
        due += (slice.length / bytesPerSecond) * 1000;
        timer = setTimeout(() => {
          this.push(slice);
          sendFrom(offset + sliceSize);
        }, due - now);
      };
      sendFrom(0);
    },
    destroy(error, done) {
      clearTimeout(timer);
      done(error);
    },
  });
}
