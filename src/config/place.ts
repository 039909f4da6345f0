import { devNull, homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { liesIn } from './containment.js';
import { type Position, positionOfMark } from './excerpt.js';
import { Excusing, type Problem, type Problems, problemInText } from './problems.js';

export type KeyPath = readonly PropertyKey[];
export type Part = 'key' | 'value';

/** Where config values came from: a file, a flag or a program's object. */
export interface Source {
  name: string;
  /** Relative paths resolve from here. */
  folder: string;
  /** If present, the files that it names must lie in this folder. */
  confinedTo?: string | undefined;
  /** Present for files. `locate` falls back to the nearest enclosing value. */
  file?: { text: string; locate(path: KeyPath, part: Part): Position } | undefined;
}

export interface Located<Value> {
  value: Value;
  place: Place;
}

/** The address of one config value. Whoever compiles the value reports its mistakes here. */
export class Place {
  constructor(
    readonly source: Source,
    readonly problems: Problems,
    readonly path: KeyPath = [],
    private readonly part: Part = 'value',
  ) {}

  at(...keys: PropertyKey[]): Place {
    return new Place(this.source, this.problems, [...this.path, ...keys]);
  }

  /** For a value that was translated from the one here: all of its parts are at this spot. */
  asOrigin(): Place {
    const { name, file } = this.source;
    const fixed = file && { text: file.text, locate: () => file.locate(this.path, 'key') };
    return new Place(
      { ...this.source, name: fixed ? name : String(this), file: fixed },
      this.problems,
    );
  }

  /** The same spot, where an error is only a warning that ends with its `consequence`. */
  excusing(consequence: string): Place {
    return new Place(this.source, new Excusing(this.problems, consequence), this.path);
  }

  /** The key that the value stands under. */
  asKey(): Place {
    return new Place(this.source, this.problems, this.path, 'key');
  }

  error(message: string, part: Part = this.part): void {
    this.problems.add(this.#problem('error', message, part));
  }

  /** Reports an error inside a text value, at the `mark` that has `earlier` of its like before it. */
  errorAtMark(message: string, mark: string, earlier: number): void {
    const { name, file } = this.source;
    if (!file) {
      this.error(message);
      return;
    }
    const start = file.locate(this.path, this.part);
    const position = positionOfMark(file.text, start, mark, earlier) ?? start;
    this.problems.add({
      ...problemInText({ name, text: file.text }, position, message),
      field: this.#field,
    });
  }

  /** The whole of a text file that the value here names. */
  inFile(name: string, text: string, problems = this.problems): Place {
    const file = { text, locate: () => ({ line: 1, column: 1 }) };
    return new Place({ name, folder: this.source.folder, file }, problems);
  }

  /** Reports an error that makes any other about this value pointless. */
  giveUp(message: string): void {
    this.error(message);
    this.problems.mute(String(this));
  }

  warn(message: string): void {
    this.problems.add(this.#problem('warning', message, this.part));
  }

  /** Makes a path that was written here absolute. */
  resolve(file: string): string {
    const { folder, confinedTo } = this.source;
    const path = /^~(?:$|[/\\])/.test(file)
      ? join(homedir(), file.slice(1))
      : resolve(folder, file);
    if (confinedTo === undefined || liesIn(confinedTo, path)) return path;
    this.giveUp(
      `"${file}" is outside the config's folder. Move it there, or name it in the config.`,
    );
    return devNull;
  }

  toString(): string {
    return this.#problem('error', '', 'value').where;
  }

  get #field(): string {
    const steps = this.path.map((key) =>
      typeof key === 'number' ? `[${key}]` : `.${String(key)}`,
    );
    return steps.join('').replace(/^\./, '');
  }

  #problem(severity: Problem['severity'], message: string, part: Part): Problem {
    const { name, file } = this.source;
    const field = this.#field;
    if (file) {
      const position = file.locate(this.path, part);
      return { ...problemInText({ name, text: file.text }, position, message, severity), field };
    }
    const where = name.startsWith('-') || !field ? name : `${name}.${field}`.replace('.[', '[');
    return { severity, message, field, where };
  }
}
