import type { Outputs } from './log.js';

/** In milliseconds, less than a frame of the screen. A write to a terminal blocks. */
const GATHER = 10;

/** Gathers lines into one write. Errors keep their place. */
export function batched({ out, err }: Outputs): Outputs & { flush(): void } {
  let waiting = '';
  const flush = (): void => {
    if (waiting) out.write(waiting);
    waiting = '';
  };
  return {
    flush,
    out: {
      isTTY: out.isTTY ?? false,
      write(text) {
        if (!waiting) setTimeout(flush, GATHER);
        waiting += text;
      },
    },
    err: {
      isTTY: err.isTTY ?? false,
      write(text) {
        flush();
        err.write(text);
      },
    },
  };
}
