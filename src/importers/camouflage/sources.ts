import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Foreign } from '../../config/format.js';
import { Place } from '../../config/place.js';
import { displayPath, readText, whyUnreadable } from '../../config/read-file.js';
import { Losses } from '../translation/losses.js';
import { Untranslatable } from '../translation/part.js';

/** A text file. Its place takes a line and a column, as in `place.at(3, 1)`. */
export interface TextFile {
  path: string;
  text: string;
  place: Place;
}

/** The files of one project, and what was lost in translating them. */
export class Sources {
  readonly losses = new Losses();
  /** The files that a mock has named. */
  readonly named = new Set<string>();

  /** `home` is where Camouflage would have been started. */
  constructor(
    readonly foreign: Foreign,
    private readonly home: string,
  ) {}

  placeOf(path: string, text = ''): Place {
    const { source, problems } = this.foreign.place;
    const locate = ([line = 1, column = 1]: readonly PropertyKey[]) => ({
      line: Number(line),
      column: Number(column),
    });
    const own = { name: displayPath(path), folder: dirname(path), file: { text, locate } };
    return new Place({ ...source, ...own }, problems);
  }

  read(path: string, namedAt = this.placeOf(path)): TextFile {
    this.foreign.watched.add(path);
    try {
      const text = readText(path, namedAt.problems);
      return { path, text, place: this.placeOf(path, text) };
    } catch (error) {
      const message = `cannot read ${displayPath(path)}: ${whyUnreadable(error)}.`;
      throw new Untranslatable(namedAt, message);
    }
  }

  /** Beside the file that names it, else in the project's folder or the working directory. */
  locate(name: string, place: Place): string {
    const fixed = name.replace(/[^/\\]*?\{\{.*/s, '');
    const isBeside = /[^./\\]/.test(fixed) && existsSync(place.resolve(fixed));
    const atHome = new Place({ ...place.source, folder: this.home }, place.problems, place.path);
    const path = this.foreign.locate(name, isBeside ? place : atHome);
    this.named.add(path);
    return path;
  }
}
