import * as z from 'zod';
import { jsonIn } from '../config/json.js';
import { NO_MODULES, type Translation } from './program.js';
import { SCRIPT_NAME } from './protocol.js';
import { type Result, result } from './result.js';
import type { ScriptSource } from './source.js';

const thrown = z.object({
  thrown: z.string(),
  stack: z.string(),
  /** The offset of the last `throw` that ran. */
  at: z.number().optional(),
});

const report = z.union([
  z.object({ result, droppedValue: z.boolean() }),
  thrown,
  z.object({ stuck: z.literal(true) }),
]);

/** What a run comes to, as the code inside the sandbox tells it. */
export type Report = z.output<typeof report>;

const FRAME = new RegExp(`${SCRIPT_NAME}:(\\d+)(?::(\\d+))?`, 'g');
const MAX_MESSAGE = 1000;

const REMEDIES: [missing: RegExp, remedy: string][] = [
  [/^(?:require|module|exports)$/, NO_MODULES],
  [/^set(?:Timeout|Interval|Immediate)$/, 'A script has no timers. Give the response a "delay".'],
  [/^(?:fetch|XMLHttpRequest|WebSocket)$/, 'A script has no network. Use "forward" or "patch".'],
  [/^(?:process|Buffer|URL|URLSearchParams|crypto|Intl)$/, 'A script has plain JavaScript only.'],
];

function describe(failure: z.output<typeof thrown>, source: ScriptSource, script: Translation) {
  const frames = [...failure.stack.matchAll(FRAME)].map(([, line = 1, column = 1]) =>
    script.offsetOf({ line: +line, column: +column }),
  );
  const offset = frames.find((one) => source.isAuthors(one)) ?? frames[0] ?? failure.at;
  const where = offset === undefined ? '' : ` at ${source.lineAt(offset)}`;
  const missing = /^ReferenceError: '(\w+)' is not defined/.exec(failure.thrown)?.[1] ?? '';
  const remedy = REMEDIES.find(([names]) => names.test(missing))?.[1];
  const what = failure.thrown.slice(0, MAX_MESSAGE);
  return `its script threw${where}: ${what}${remedy ? `. ${remedy}` : ''}`;
}

/** The result in a report. Throws the script's failure, with its line. */
export function readReport(
  text: string,
  source: ScriptSource,
  script: Translation,
): { result: Result; droppedValue: boolean } {
  const { data } = report.safeParse(jsonIn(text));
  if (!data) throw new Error('its script changed a built-in object that the sandbox relies on');
  if ('stuck' in data) throw new Error('its script awaits a promise that nothing will settle');
  if ('thrown' in data) throw new Error(describe(data, source, script));
  return data;
}
