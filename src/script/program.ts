import { parse, type Program as Tree } from 'acorn';
import { simple } from 'acorn-walk';
import { offsetIn, type Position } from '../config/excerpt.js';
import { LIBRARIES, type Library, NOTE_THROW, WATCH_CALL } from './protocol.js';

/** A mistake in a script's text. */
export interface Mistake {
  offset: number;
  message: string;
}

/** A script's text, made ready for the sandbox. */
export interface Translation {
  code: string;
  libraries: Library[];
  needsBody: boolean;
  /** Where a spot in `code` is in the text as it was written. */
  offsetOf(position: Position): number;
}

export const NO_MODULES = `A script cannot load modules. It has these globals: ${LIBRARIES.join(', ')}.`;

// As a function's body, a script has new declarations on each run, and may `return` and `await`.
const OPENING = '(async function () {';
const CLOSING = '\n})';

// Any use of `req` but for a plainly named part that is no view of the body.
const MAY_READ_BODY = /\breq\b(?!\.(?!\w*(?:body|json|form|graphql))\w)/i;

function treeOf(text: string): Tree | Mistake {
  try {
    return parse(text, {
      ecmaVersion: 2025,
      allowReturnOutsideFunction: true,
      allowAwaitOutsideFunction: true,
      allowHashBang: false,
    });
  } catch (error) {
    const { pos: offset = 0, message } = error as SyntaxError & { pos?: number };
    if (message.includes('sourceType')) return { offset, message: NO_MODULES };
    const isCutShort = text.slice(offset).trim() === '';
    const reason = message.replace(/\.? \(\d+:\d+\)$/, '');
    return { offset, message: isCutShort ? 'It ends too soon. Close each bracket.' : `${reason}.` };
  }
}

interface Insertion {
  at: number;
  added: string;
}

function instrument(text: string, notes: Insertion[]): Pick<Translation, 'code' | 'offsetOf'> {
  const insertions = [{ at: 0, added: OPENING }, ...notes.toSorted((a, b) => a.at - b.at)];
  const parts = insertions.map(({ at, added }, n) => added + text.slice(at, insertions[n + 1]?.at));
  const code = parts.join('') + CLOSING;
  const offsetOf = (position: Position): number =>
    insertions.reduce(
      (offset, { at, added }) => (offset > at ? Math.max(at, offset - added.length) : offset),
      offsetIn(code, position),
    );
  return { code, offsetOf };
}

/** Checks a script and finds what it uses, without running any of it. */
export function translate(text: string): Translation | Mistake {
  const tree = treeOf(text);
  if ('message' in tree) return tree;
  const names = new Set<string>();
  const notes: Insertion[] = tree.body
    .filter((one) => one.type === 'ExpressionStatement' && one.expression.type === 'CallExpression')
    .map(({ start }) => ({ at: start, added: ` ${WATCH_CALL} = ` }));
  const imports: number[] = [];
  simple(tree, {
    Identifier: ({ name }) => names.add(name),
    ThrowStatement: ({ start }) =>
      notes.push({ at: start + 'throw'.length, added: ` ${NOTE_THROW}(${start}),` }),
    ImportExpression: ({ start }) => imports.push(start),
  });
  if (imports[0] !== undefined) return { offset: imports[0], message: NO_MODULES };
  return {
    ...instrument(text, notes),
    libraries: LIBRARIES.filter((name) => names.has(name)),
    needsBody: MAY_READ_BODY.test(text),
  };
}
