import type { JsonMap } from '../../config/json.js';
import { call } from '../translation/handlebars.js';
import type { Use, Value } from './values.js';
import { applied, constant, isOn, knownText, option, setting, single } from './values.js';

/** RFC 4180, with any delimiter. */
function cellsOf(text: string, delimiter: string): string[][] {
  const rows: string[][] = [];
  let [row, cell, isQuoted]: [string[], string, boolean] = [[], '', false];
  for (let at = 0; at <= text.length; at++) {
    const char = text[at];
    if (char === '"' && isQuoted && text[at + 1] === '"') cell += text[at++];
    else if (char === '"' && (isQuoted || cell === '')) isQuoted = !isQuoted;
    else if (char !== undefined && (isQuoted || (char !== delimiter && char !== '\n')))
      cell += char;
    else {
      [row, cell] = [[...row, cell], ''];
      if (char === delimiter) continue;
      if (row.some(Boolean)) rows.push(row);
      row = [];
    }
  }
  return rows;
}

function rowsOf(use: Use): JsonMap[] {
  const { sources, place } = use;
  const { text } = sources.read(sources.locate(setting(use, 'src'), place), place);
  const delimiter = setting(use, 'delimiter', /^.*;/.test(text) ? ';' : ',');
  const [names = [], ...rows] = cellsOf(text, delimiter);
  return rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at] ?? ''])));
}

/** The rows that a use of `csv` asks for. With `random`, one row that is in no list. */
export function csvResult(use: Use): Value {
  const rows = rowsOf(use);
  if (isOn(use, 'random')) return { ...applied('oneOf', constant(rows)), isUnsteady: true };
  if (isOn(use, 'all') || !use.options.has('key')) return constant(rows);
  const [key, value] = [setting(use, 'key'), option(use, 'value')];
  if (value.known) return constant(rows.filter((row) => row[key] === knownText(value)));
  const wanted = call('object', [], {
    [`[${key}]`]: applied('concat', constant(''), single(value)).code,
  });
  return applied('filter', constant(rows), { ...value, code: wanted });
}

/** Outside a block, the result is always a list. */
export const csv = (use: Use): Value =>
  isOn(use, 'random') ? applied('array', csvResult(use)) : csvResult(use);
