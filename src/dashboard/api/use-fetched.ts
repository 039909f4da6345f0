import { useEffect, useMemo, useRef, useState } from 'preact/hooks';

const MIN_REST = 400;
/** A slow answer is asked for less often, since the same process serves the user's traffic. */
const REST_PER_WORK = 10;

/** Runs one load at a time, so that an old answer never lands on a newer one. */
class Reloader {
  #isBusy = false;
  #wanted: 'now' | 'soon' | undefined;
  #restUntil = 0;
  #timer: number | undefined;

  constructor(private readonly load: () => Promise<void>) {}

  async now(): Promise<void> {
    this.cancel();
    if (this.#isBusy) {
      this.#wanted = 'now';
      return;
    }
    this.#isBusy = true;
    const start = performance.now();
    await this.load();
    const end = performance.now();
    this.#restUntil = end + Math.max(MIN_REST, (end - start) * REST_PER_WORK);
    this.#isBusy = false;
    if (this.#wanted) void this[this.#wanted]();
  }

  soon(): void {
    if (this.#isBusy) this.#wanted ??= 'soon';
    else this.#timer ??= setTimeout(() => this.now(), this.#restUntil - performance.now());
  }

  cancel(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#wanted = undefined;
  }
}

export interface Fetched<Value> {
  /** The last good one, which stays through a failure. */
  value?: Value;
  failure?: unknown;
}

/** Loads at first and whenever `revision` changes, and at a gentle pace as `activity` does. */
export function useFetched<Value>(
  load: () => Promise<Value>,
  { revision, activity }: { revision: unknown; activity?: number },
): Fetched<Value> {
  const [fetched, setFetched] = useState<Fetched<Value>>({});
  const latest = useRef({ load, activity });
  latest.current.load = load;
  const reloader = useMemo(
    () =>
      new Reloader(() =>
        latest.current.load().then(
          (value) => setFetched({ value }),
          (failure) => setFetched(({ value }) => ({ value, failure })),
        ),
      ),
    [],
  );
  useEffect(() => void reloader.now(), [revision]);
  useEffect(() => {
    if (activity !== latest.current.activity) reloader.soon();
    latest.current.activity = activity;
  }, [activity]);
  useEffect(() => () => reloader.cancel(), []);
  return fetched;
}
