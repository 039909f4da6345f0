import type { MockInput } from '../config/schema/mock.js';
import type { Expectation, ReceivedCall } from '../journal/shapes.js';

/** A mock that was added while the server runs. */
export interface MockHandle {
  readonly id: string;
  /** The requests that it has answered, the oldest first, as far as the journal has them. */
  readonly calls: ReceivedCall[];
  /** Rejects if a template, a condition or a file in it is wrong. Requests need not wait for this. */
  readonly ready: Promise<void>;
  /** Throws, showing the requests that came close, unless it was called so often. */
  verify(expectation?: Expectation): void;
  remove(): void;
}

export interface InMapping {
  /** A mapping's name. Default: the first (that has the mock). */
  mapping?: string;
}

/** What a test can do, with the whole server or with one scope of it. */
export interface Steering {
  /** Adds a mock above the config's, or replaces the one with its `id`. It applies at once. */
  mock(mock: MockInput, options?: InMapping): MockHandle;
  /** As `verify` of a handle, for any mock by its id. */
  verify(id: string, expectation?: Expectation, options?: InMapping): void;
  /** The requests that a mock has answered or, without an id, all that were received. */
  calls(id?: string, options?: InMapping): ReceivedCall[];
  /** Back to what the config says: mocks, state, sequences, counts and the journal. */
  reset(): Promise<void>;
}

/** A part of the server with its own mocks, state and calls, for one of several parallel tests. */
export interface MockScope extends Steering {
  /** Send these with each request that belongs to the scope. */
  readonly headers: { 'X-Mockover-Scope': string };
}
