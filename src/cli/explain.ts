import { readFileSync } from 'node:fs';
import { explainWritten } from '../app/explain.js';
import { prepare } from '../app/prepare.js';
import { whyUnreadable } from '../config/read-file.js';
import { isMethod } from '../config/schema/http.js';
import { UserError } from '../config/user-error.js';
import type { Flags } from './apply-flags.js';
import { recipeOf } from './flags.js';
import { counted, printableLines } from './log/printable.js';

export interface ExplainFlags extends Flags {
  header?: string[];
  data?: string;
  all?: boolean;
}

export function headerLine(line: string): [string, string] {
  const [name, value] = line.split(/:(.*)/s);
  if (name && value !== undefined) return [name.trim(), value.trim()];
  throw new UserError(`--header ${line} has no colon. Write it as -H 'Name: value'.`);
}

function bodyOf(data = ''): Buffer {
  try {
    return data.startsWith('@') ? readFileSync(data.slice(1)) : Buffer.from(data);
  } catch (error) {
    throw new UserError(`Cannot read ${data.slice(1)}: ${whyUnreadable(error)}. Correct --data.`);
  }
}

export async function explain(words: string[], flags: ExplainFlags): Promise<void> {
  const [written, method = 'GET', file, extra] = words.toReversed();
  if (!written || extra || !(isMethod(method) || /^publish$/i.test(method))) {
    throw new UserError('Name a request: mockover explain [file] GET /users/7');
  }
  const prepared = await prepare(recipeOf(file, flags));
  const headers = (flags.header ?? []).flatMap(headerLine);
  const asked = { method, url: written, headers, body: bodyOf(flags.data) };
  const { request, outcome, others } = await explainWritten(asked, prepared);
  const shown =
    flags.all || others.length <= 10 ? others : others.filter((one) => one.isClose).slice(0, 10);
  const width = Math.max(0, ...shown.map(({ id }) => id.length));
  const lines = shown.map(({ id, reason }) => `  ${id.padEnd(width)}  ${reason}`);
  const hidden = others.length - shown.length;
  if (hidden > 0) lines.push(`  and ${counted(hidden, 'other mock')}; --all lists them`);
  const title = `${request}\n${outcome}`;
  console.log(printableLines(lines.length > 0 ? `${title}\n\n${lines.join('\n')}` : title));
}
