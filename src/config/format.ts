import type { JsonMap } from './json.js';
import type { Located } from './place.js';
import type { ImportOptions } from './schema/include.js';

/** A file in another format, parsed but with nothing expanded. */
export interface Foreign extends Located<unknown> {
  file: string;
  options: ImportOptions;
  /** Add each further file that is read, so that its edits reload the config. */
  watched: Set<string>;
}

export interface Imported {
  /** In the config's own shape, each with the place that it comes from. */
  mocks: Located<JsonMap>[];
}

/** Reports what it cannot translate at its place. */
export type Importer = (document: Foreign) => Imported | Promise<Imported>;

export interface Format {
  name: string;
  /** The options that mean something to it. */
  takes: (keyof ImportOptions)[];
  recognises(document: JsonMap): boolean;
  load(): Promise<Importer>;
}
