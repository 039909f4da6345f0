/** A spot in a file's text. Lines and columns count from 1. */
export interface Position {
  line: number;
  column: number;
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
