// The parser's entry point hides its syntax tree's types, so tsconfig.json names their file.
import type * as AST from '@handlebars/ast';
import { parse } from '@handlebars/parser';
import { offsetIn } from '../config/excerpt.js';
import { blocksTooDeep, MAX_NESTING } from '../config/nesting.js';
import type { Place } from '../config/place.js';
import { messageOf } from '../config/user-error.js';

/** A noncharacter. It parts braces that only touch, and marks a quoted text as a long integer. */
export const MARK = '\ufdd0';

const QUOTED = String.raw`"(?:\\"|[^"])*"|'(?:\\'|[^'])*'`;
const UNTOUCHED = String.raw`\{{4}raw\}{4}.*?\{{4}/raw\}{4}|\{\{~?!--.*?--~?\}\}|(?<!\\)\\\{+`;
const MUSTACHE = new RegExp(
  String.raw`${UNTOUCHED}|(\{{2,})(~?![^}]*|(?:${QUOTED}|[^"'{}])*)(\}{2,})`,
  'gs',
);
const WORD = new RegExp(
  String.raw`${QUOTED}|\[[^\]]*\]|(?<=[\s(=])-?\d+(?:\.\d+)?(?![^\s)~])|\.\d+(?![\w-])`,
  'g',
);

function mendWord(word: string): string {
  if (word.startsWith('.')) return `.[${word.slice(1)}]`;
  return /^-?\d{16,}$/.test(word) ? `"${MARK}${word}"` : word;
}

/** Rewrites what people write and Handlebars refuses: `{"a":{{x}}}`, `tags.0`, a 64-bit id. */
const mend = (text: string): string =>
  text.replace(MUSTACHE, (whole, open?: string, inside = '', close = '') => {
    if (!open) return whole;
    const isTriple = open.length > 2 && close.length > 2 && !/^~?\s*(?:[#/^!]|else\b)/.test(inside);
    const width = isTriple ? 3 : 2;
    const [before, after] = [open.slice(width), close.slice(width)];
    const core = open.slice(0, width) + inside.replace(WORD, mendWord) + close.slice(0, width);
    return (before && before + MARK) + core + (after && MARK + after);
  });

export interface Parsed {
  program: AST.Program;
  /** Reports a mistake at the expression that holds `node`. */
  report(node: AST.Node, message: string): void;
}

interface ParseFailure {
  lineNumber?: number;
  column?: number;
  hash?: { token?: string; line?: number; loc?: { last_line: number; last_column: number } };
}

const LITERAL_BRACES = 'For literal braces write \\{{.';

/** The block that is still open at the end, as an offset and a name. */
function unclosedBlock(text: string): [number, string] | undefined {
  const open: [number, string][] = [];
  for (const found of text.matchAll(/(?<!\\)\{\{~?([#/])\s*([^\s}~]+)/g)) {
    if (found[1] === '#') open.push([found.index, found[2] as string]);
    else open.pop();
  }
  return open.at(-1);
}

function explain(error: unknown, text: string): [offset: number, message: string] {
  const { lineNumber, column, hash } = error as ParseFailure;
  const line = hash?.loc?.last_line ?? lineNumber ?? (hash?.line ?? 0) + 1;
  const offset = offsetIn(text, { line, column: (hash?.loc?.last_column ?? column ?? 0) + 1 });
  const [, opened, closed] = /^(\S+) doesn't match (\S+)/.exec(messageOf(error)) ?? [];
  if (opened) {
    return [offset, `{{#${opened}}} is closed by {{/${closed}}}. Close it with {{/${opened}}}.`];
  }
  const [at, name] = (hash?.token === 'EOF' && unclosedBlock(text)) || [];
  if (at !== undefined) return [at, `{{#${name}}} is never closed. Add {{/${name}}}.`];

  const start = Math.max(0, text.lastIndexOf('{{', offset));
  const shown = /^.{0,60}?(?:\}\}+|(?=\n)|$)|^.{60}/s.exec(text.slice(start))?.[0];
  const fault = /^\{\{~?\s*(?:\/|else\b)/.test(shown ?? '')
    ? 'belongs to no open block. Remove it, or open one.'
    : `is no Handlebars expression. Write one as {{helper 'text' (other 1)}}. ${LITERAL_BRACES}`;
  return [start, `${shown?.replaceAll(MARK, '')} ${fault}`];
}

let last: { text: string; program: AST.Program } | undefined;

/** Generated configs repeat one template many times over. The tree is never changed. */
function parseOnce(text: string): AST.Program {
  if (last?.text !== text) last = { text, program: parse(text) };
  return last.program;
}

/** Parses Handlebars, or reports its syntax error. */
export function parseTemplate(written: string, place: Place): Parsed | undefined {
  if (blocksTooDeep(written)) {
    place.error(`this template opens over ${MAX_NESTING} blocks inside each other. Close some.`);
    return undefined;
  }
  const text = mend(written);
  // YAML folds and unescapes its texts, but the count of `{{` is the same there as here.
  const reportAt = (offset: number, message: string): void => {
    const earlier = text.slice(0, offset + 2).split('{{').length - 2;
    place.errorAtMark(message, '{{', Math.max(0, earlier));
  };
  try {
    return {
      program: parseOnce(text),
      report: ({ loc: { start } }, message) =>
        reportAt(offsetIn(text, { line: start.line, column: start.column + 1 }), message),
    };
  } catch (error) {
    reportAt(...explain(error, text));
    return undefined;
  }
}
