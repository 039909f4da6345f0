import { offsetIn, type Position, positionIn, positionOfMark } from '../config/excerpt.js';
import type { Place } from '../config/place.js';
import { problemInText } from '../config/problems.js';

/** A script's text, which can say where each part of it stands in the file that it came from. */
export class ScriptSource {
  /** Finding it may parse the file again, so it waits for the first failure. */
  #start: Position | undefined;
  #top: Position | undefined;

  constructor(
    readonly text: string,
    private readonly place: Place,
  ) {}

  /** `mockover.yaml:14`, or `line 2` if there is no file. */
  lineAt(offset: number): string {
    const { name, file } = this.place.source;
    const { line } = this.#positionOf(offset);
    return file ? `${name}:${line}` : `line ${line}`;
  }

  /** Reports a mistake in the config. */
  error(offset: number, message: string): void {
    const { source, problems } = this.place;
    if (!source.file) {
      this.place.error(`${this.lineAt(offset)}: ${message}`);
      return;
    }
    const file = { name: source.name, text: source.file.text };
    problems.add(problemInText(file, this.#positionOf(offset), message));
  }

  /** False in the lines that an importer has put around the author's own. */
  isAuthors(offset: number): boolean {
    return !this.#isImported() || this.#sameLineAs(offset) !== undefined;
  }

  /** All parts of an imported mock stand at the one spot that it was made from. */
  #isImported(): boolean {
    const { file } = this.place.source;
    if (!file || file.text === this.text) return false;
    this.#start ??= file.locate(this.place.path, 'value');
    this.#top ??= file.locate([], 'value');
    return this.#top.line === this.#start.line && this.#top.column === this.#start.column;
  }

  /** The spot in the file that has the same line of code, however it is indented there. */
  #sameLineAs(offset: number): Position | undefined {
    const from = this.text.slice(0, offset).lastIndexOf('\n') + 1;
    const [line = ''] = this.text.slice(from).split('\n', 1);
    const code = line.trim();
    const { file } = this.place.source;
    if (!code || !file || !this.#start) return undefined;
    const earlier = this.text.slice(0, from).split(code).length - 1;
    const found = positionOfMark(file.text, this.#start, code, earlier);
    const within = Math.max(0, offset - from - line.indexOf(code));
    return found && { line: found.line, column: found.column + within };
  }

  #positionOf(wanted: number): Position {
    const offset = Math.max(0, Math.min(wanted, this.text.trimEnd().length - 1));
    const own = positionIn(this.text, offset);
    const { file } = this.place.source;
    if (!file || file.text === this.text) return own;

    this.#start ??= file.locate(this.place.path, 'value');
    const start = this.#start;
    if (this.#isImported()) return this.#sameLineAs(offset) ?? start;
    if (file.text[offsetIn(file.text, start)] === '|') {
      const line = start.line + own.line;
      const lengthOf = (text: string, number: number): number =>
        text.split('\n', number)[number - 1]?.length ?? 0;
      const indent = lengthOf(file.text, line) - lengthOf(this.text, own.line);
      return { line, column: own.column + Math.max(0, indent) };
    }
    // Folding and quoting change the lines, but leave the words in their order.
    const word = /\w+|[^\s'"\\]/.exec(this.text.slice(offset))?.[0];
    if (!word) return start;
    const earlier = this.text.slice(0, offset).split(word).length - 1;
    return positionOfMark(file.text, start, word, earlier) ?? start;
  }
}
