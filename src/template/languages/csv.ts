import { type Language, printed } from './language.js';

// A cell can be quoted only once it is whole. Until then, each value stands behind a mark, with
// its special characters in code. Both signs are Unicode noncharacters.
const VALUE = '\ufdd0';
const CODE = '\ufdd1';

const encoded = (text: string): string =>
  text.replace(/[",;\t\r\n\ufdd0\ufdd1]/g, (char) => `${CODE}${char.charCodeAt(0)}.`);
const decoded = (text: string, quote: string): string =>
  text.replace(/\ufdd0|\ufdd1(\d+)\./g, (_, code?: string) =>
    code ? String.fromCharCode(Number(code)).replace('"', quote) : '',
  );

const startsFormula = (text: string): boolean =>
  /^(?:\s*[=+@-]|[\t\r])/.test(text) && !/^\s*[+-]?\d+(?:[.,]\d+)?(?:e[+-]?\d+)?$/i.test(text);

function finishCell(cell: string): string {
  if (!cell.includes(VALUE)) return cell;
  const quoted = /^"(.*)"$/s.exec(cell)?.[1];
  const text = decoded(quoted ?? cell, quoted === undefined ? '"' : '""');
  const guarded = /^"?\s*\ufdd0/.test(cell) && startsFormula(text) ? `'${text}` : text;
  if (quoted !== undefined) return `"${guarded}"`;
  return /[",;\t\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** Cells end at commas, or at the semicolons or tabs of a first line that has none. */
export const csv: Language = {
  commas: false,
  escape: (value) => VALUE + encoded(printed(value)),
  finish(output) {
    const firstLine = output.trimStart().split('\n', 1)[0] as string;
    const separator = [',', ';', '\t'].find((one) => firstLine.includes(one)) ?? ',';
    return output.replace(new RegExp(`(?:"[^"]*")+|[^${separator}\\r\\n]+`, 'g'), finishCell);
  },
};
