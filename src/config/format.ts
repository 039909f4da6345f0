import type { JsonMap } from './json.js';
import type { Located, Place } from './place.js';
import type { DataFile } from './read-file.js';
import type { ImportOptions } from './schema/include.js';

/** A file or folder in another format. If it is YAML or JSON it is parsed, with nothing expanded. */
export interface Foreign extends DataFile {
  file: string;
  options: ImportOptions;
  /** Add each further file that is read, so that its edits reload the config. */
  watched: Set<string>;
  /** Has the config reload when a file that fits the glob appears below a folder. */
  watchFolder(folder: string, glob: string): void;
  /**
   * The whole path of a file that is named at `place`: in that file's folder if it is there, and
   * else in the working directory. The name may end in a template.
   */
  locate(name: string, place: Place): string;
}

/** All in the config's own shape, each part with the place that it comes from. */
export interface Imported {
  mocks: Located<JsonMap>[];
  resources?: Located<JsonMap>[];
  /** Further keys of the mapping that has the mocks, such as `from` and `to`. */
  mapping?: Located<JsonMap>;
  /** Mappings on ports of their own. */
  others?: (Located<JsonMap> & Pick<Imported, 'mocks' | 'resources'>)[];
  /** Top-level keys, such as `state`. */
  settings?: Located<JsonMap>;
}

/** Reports what it cannot translate at its place. */
export type Importer = (document: Foreign) => Imported | Promise<Imported>;

export interface Format {
  name: string;
  /** The options that mean something to it. */
  takes: (keyof ImportOptions)[];
  /** Whether parsed YAML or JSON is in this format. */
  recognises?(document: unknown, options: ImportOptions): boolean;
  /** Whether a folder, or a file that is no YAML, is in this format. Its importer reads it itself. */
  claims?(path: string, isFolder: boolean): boolean;
  load(): Promise<Importer>;
}
