import type { Outputs } from './log.js';

/** Gathers the lines of one turn of the event loop into one write. Errors keep their place. */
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
        if (!waiting) setImmediate(flush);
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
