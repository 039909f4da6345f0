/** A spot in a file's text. Lines and columns count from 1. */
export interface Position {
  line: number;
  column: number;
}

export function positionIn(text: string, offset: number): Position {
  const before = text.slice(0, offset);
  return { line: before.split('\n').length, column: offset - before.lastIndexOf('\n') };
}

export const offsetIn = (text: string, { line, column }: Position): number =>
  text.split('\n', line - 1).reduce((sum, { length }) => sum + length + 1, column - 1);

/** Where `mark` stands after `start`, once `skipped` of them are passed. */
export function positionOfMark(
  text: string,
  start: Position,
  mark: string,
  skipped: number,
): Position | undefined {
  const from = offsetIn(text, start);
  const parts = text.slice(from).split(mark, skipped + 2);
  if (parts.length < skipped + 2) return undefined;
  return positionIn(text, from + parts.slice(0, -1).join(mark).length);
}

const WIDTH = 100;

/** Shows a line and the one before it, with a caret under the column. */
export function excerptAt(text: string, { line, column }: Position): string {
  const lines = text.split(/\r?\n/, line);
  const gutter = String(line).length + 2;
  // Minified JSON is one long line: show only a window of it.
  const start = column > WIDTH ? column - WIDTH / 2 : 0;
  const row = (label: string, content = '') =>
    `${label.padStart(gutter)} | ${content.replaceAll('\t', ' ')}`.trimEnd();
  const numbered = (number: number) =>
    row(String(number), lines[number - 1]?.slice(start, start + WIDTH));

  const before = line > 1 ? [numbered(line - 1)] : [];
  return [...before, numbered(line), row('', '^'.padStart(column - start))].join('\n');
}
