import type { Contents, Draft } from './contents.js';

/** Where the state outlasts the process. Its failures are sentences with a remedy. */
export interface Backing {
  /** Whether others change it too, so that even a read must ask it first. */
  readonly isShared: boolean;
  /** Takes the right to write, and brings `contents` up to date. */
  begin(contents: Contents): Promise<void>;
  /** Makes the changes last, all or none, and gives that right back. */
  commit(draft: Draft): Promise<void>;
  close(): void;
}
