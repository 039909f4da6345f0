import type { Place } from '../../config/place.js';
import { type Piece, printing, templateOf } from '../translation/handlebars.js';
import { Untranslatable } from '../translation/part.js';
import { expressionOf, TemplateMistake } from './expressions.js';

const BLOCKS = new Map([
  ['if', 'if'],
  ['range', 'each'],
  ['with', 'with'],
]);

/** The end of the action that starts at `start`. Quotes may hold braces. */
function endOfAction(text: string, start: number): number {
  const marks = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\}\}/g;
  marks.lastIndex = start;
  for (const { 0: mark, index } of text.matchAll(marks)) if (mark === '}}') return index;
  throw new TemplateMistake('a {{ is never closed.');
}

/** `open` holds the blocks around the action, and is kept up to date. */
function pieceOf(action: string, open: string[]): Piece {
  if (action.startsWith('/*')) return { text: '' };
  const [, word = '', rest = ''] = /^(else if|else|end|if|range|with)\b(.*)/s.exec(action) ?? [];
  const expression = (source: string): string =>
    expressionOf(
      source,
      open.some((one) => one !== 'if'),
    );
  if (!word) return printing(expression(action));
  const block = BLOCKS.get(word);
  if (block) {
    const code = `{{#${block} ${expression(rest)}}}`;
    open.push(block);
    return { code };
  }
  if (open.length === 0) throw new TemplateMistake(`{{${word}}} belongs to no open block.`);
  if (word === 'end') return { code: `{{/${open.pop()}}}` };
  return { code: word === 'else' ? '{{else}}' : `{{else if ${expression(rest)}}}` };
}

function piecesOf(text: string): Piece[] {
  const [pieces, open]: [Piece[], string[]] = [[], []];
  let [at, trimsStart] = [0, false];
  for (;;) {
    // In `{{{uuid}}}` the outer braces are JSON's.
    const found = text.slice(at).search(/\{\{(?!\{)/);
    const start = found < 0 ? text.length : at + found;
    const before = trimsStart ? text.slice(at, start).trimStart() : text.slice(at, start);
    pieces.push({
      text: /^\{\{-\s/.test(text.slice(start, start + 4)) ? before.trimEnd() : before,
    });
    if (found < 0) break;
    const end = endOfAction(text, start + 2);
    const action = text.slice(start + 2, end);
    pieces.push(pieceOf(action.replace(/^-\s|\s-$/g, '').trim(), open));
    [at, trimsStart] = [end + 2, /\s-$/.test(action)];
  }
  if (open.length > 0) throw new TemplateMistake('a block is never closed. Add {{end}}.');
  return pieces;
}

/** A Go template, or one of the two styles that the service mixes with those, as one of ours. */
export function translateTemplate(text: string, place: Place): string {
  try {
    return templateOf(piecesOf(text));
  } catch (error) {
    if (!(error instanceof TemplateMistake)) throw error;
    throw new Untranslatable(place, `in this template, ${error.message}`);
  }
}
