import type { Located } from '../../config/place.js';

/** A value in one of the description's files. */
export interface Part<Value = unknown> extends Located<Value> {
  /** The URL of its file, from which a `$ref` in it counts. */
  base: string;
}
