import type { Contents, Draft } from './contents.js';

/** Where the state outlasts the process. Its failures are sentences with a remedy. */
export interface Backing {
  /** Whether nobody else has changed it for certain, so that a read need not ask it first. */
  readonly isCurrent: boolean;
  /** Whether a commit is sure to end soon, and so is worth waiting for at closing. */
  readonly isLocal: boolean;
  /** Takes the right to write, and brings `contents` up to date. */
  begin(contents: Contents): Promise<void>;
  /** Makes the changes last, all or none, and gives that right back. */
  commit(draft: Draft): Promise<void>;
  close(): void;
}
