import { parse as parseStrictly } from 'lossless-json';
import type { YAMLError } from 'yaml';
import { messageOf } from './user-error.js';
import { type Note, QUOTE_IT, TOO_DEEP, UNQUOTED_TEMPLATE } from './yaml-review.js';

const REMEDIES: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'YAML cannot be indented with tabs. Use spaces.',
  RESOURCE_EXHAUSTION: TOO_DEEP,
  MULTIPLE_DOCS: 'the file holds more than one YAML document. Remove the "---" line.',
  BLOCK_AS_IMPLICIT_KEY:
    'this is not valid YAML. Check the indentation, and put a value that holds ": " in quotes.',
  MULTILINE_IMPLICIT_KEY:
    'this is not valid YAML: the line is no "key: value". Put a plain space after the colon.',
  BAD_DQ_ESCAPE: 'a backslash inside double quotes starts an escape. Use single quotes.',
};

/** For mistakes that share their code with others, by the start of the parser's message. */
const REWORDED: [RegExp, string][] = [
  [
    /^Unexpected flow-(?:map|seq)-start at node end/,
    'inside { } or [ ], a value that holds a bracket needs quotes, as in "/users/{id}".',
  ],
  [
    /^Sequence item without - indicator|^All mapping items must start/,
    'this line is indented unlike those above it. Line it up with the keys that it belongs to.',
  ],
];

const TOO_FAR = 'this line is indented too far: the key above it has a value. Line the two up.';

function explain({ code, message }: YAMLError, rest: string): string {
  if (rest.startsWith('{{')) return UNQUOTED_TEMPLATE;
  const reason = message.replace(/\.$/, '');
  const remedy = code === 'BAD_SCALAR_START' ? QUOTE_IT : 'Check the indentation and the quotes.';
  const [, reworded] = REWORDED.find(([start]) => start.test(message)) ?? [];
  return REMEDIES[code] ?? reworded ?? `this is not valid YAML: ${reason}. ${remedy}`;
}

/** Says the YAML parser's errors in plain words, each at the line that is to be changed. */
export function noteYamlErrors(errors: YAMLError[], text: string, note: Note): void {
  const startsOf = (wanted: YAMLError['code']): Set<number> =>
    new Set(errors.filter(({ code }) => code === wanted).map(({ pos }) => pos[0]));
  const [nested, runOn] = [startsOf('BLOCK_AS_IMPLICIT_KEY'), startsOf('MULTILINE_IMPLICIT_KEY')];
  for (const error of errors) {
    const [start, end] = error.pos;
    // The parser has read a value and the next line's key as one key.
    if (!nested.has(start) || !runOn.has(start)) note(start, explain(error, text.slice(start)));
    else if (error.code === 'MULTILINE_IMPLICIT_KEY') {
      const lineStart = text.lastIndexOf('\n', end) + 1;
      note(lineStart + Math.max(0, text.slice(lineStart, end).search(/\S/)), TOO_FAR);
    }
  }
}

/** The first mistake in a text that is meant to be JSON, if it has one. */
export function jsonError(text: string): { offset: number; message: string } | undefined {
  try {
    parseStrictly(text, null, { onDuplicateKey: ({ newValue }) => newValue });
    return undefined;
  } catch (error) {
    const [, reason, offset] = /^(.*) at position (\d+)$/s.exec(messageOf(error)) ?? [];
    if (!reason) return undefined;
    const remedy = 'Check the commas and the quotes, and remove any comment.';
    return { offset: Number(offset), message: `this is not valid JSON: ${reason}. ${remedy}` };
  }
}
