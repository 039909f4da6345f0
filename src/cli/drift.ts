import { type Prepared, prepare } from '../app/prepare.js';
import { formatProblem } from '../config/problems.js';
import { isMethod } from '../config/schema/http.js';
import { didYouMean } from '../config/suggest.js';
import { UserError } from '../config/user-error.js';
import { changesFrom, toHeaderValue } from '../http/headers.js';
import type { Mock } from '../mocks/mock.js';
import { type DriftResult, driftOf, type Subject } from '../recording/drift/drift.js';
import type { Given } from '../recording/drift/request.js';
import type { Difference } from '../recording/drift/shape.js';
import type { Flags } from './apply-flags.js';
import { headerLine } from './explain.js';
import { recipeOf } from './flags.js';
import { printableLines } from './log/printable.js';

interface DriftFlags extends Flags {
  header?: string[];
  param?: string[];
  method?: string[];
  only?: string[];
  json?: boolean;
}

/** Few enough not to trouble a staging server. */
const AT_ONCE = 4;

function givenIn({ header = [], param = [], method = [] }: DriftFlags): Given {
  const pairs = param.map((pair): [string, string] => {
    const [name, value] = pair.split(/=(.*)/s);
    if (name && value !== undefined) return [name, value];
    throw new UserError(`--param ${pair} has no value. Write it as --param id=7.`);
  });
  const methods = method.flatMap((one) => one.toUpperCase().split(','));
  const unknown = methods.find((one) => !isMethod(one));
  if (unknown) throw new UserError(`--method ${unknown} is no HTTP method. Name one such as POST.`);
  return {
    methods,
    params: new Map(pairs),
    headers: changesFrom(header.flatMap(headerLine).map(toHeaderValue)),
  };
}

function mocksIn({ mappings }: Prepared, only: string[] | undefined): [Mock, Subject][] {
  if (!mappings.some(({ courseOf }) => courseOf))
    throw new UserError(
      'There is no real API to compare with. Give the mapping a "to", or pass --to.',
    );
  const all = mappings.flatMap(({ config, baseline, courseOf }) =>
    [...baseline.byId.values()].map((mock): [Mock, Subject] => [
      mock,
      { config: config.value, baseline, courseOf },
    ]),
  );
  const ids = all.map(([{ id }]) => id);
  const unknown = only?.find((id) => !ids.includes(id));
  if (unknown)
    throw new UserError(
      `There is no mock "${unknown}". ${didYouMean(unknown, ids, 'Leave --only out to see them all.')}`,
    );
  return all.filter(([{ id }]) => only?.includes(id) ?? true);
}

function inWords({ kind, field, mock, real }: Difference): string {
  if (kind === 'only-in-mock') return `${field} is in the mock, but not in the real answer`;
  if (kind === 'only-in-real')
    return `${field} (${real}) is in the real answer, but not in the mock`;
  const subject = kind === 'status' ? 'the status' : field || 'the body';
  const remedy =
    kind === 'status' && /^40[13]$/.test(real ?? '')
      ? ". To log in, pass -H 'Authorization: …'"
      : '';
  return `${subject} is ${mock} in the mock, and ${real} in the real answer${remedy}`;
}

function linesOf(
  { id, result, request = '', differences, reason }: DriftResult,
  progress: string,
): string {
  const details = [...differences.map(inWords), ...(reason ? [reason] : [])].map(
    (line) => `\n${' '.repeat(progress.length + 10)}${line}`,
  );
  return printableLines(
    `${`${progress} ${result.padEnd(8)} ${id}  ${request}`.trimEnd()}${details.join('')}`,
  );
}

export async function drift(file: string | undefined, flags: DriftFlags): Promise<void> {
  const given = givenIn(flags);
  const prepared = await prepare(recipeOf(file, flags));
  for (const warning of prepared.warnings) console.error(printableLines(formatProblem(warning)));
  const mocks = mocksIn(prepared, flags.only);
  const results: DriftResult[] = [];
  const queue = mocks.entries();
  let done = 0;
  const work = async (): Promise<void> => {
    for (const [at, [mock, subject]] of queue) {
      const result = await driftOf(mock, subject, given);
      results[at] = result;
      const progress = `${String(++done).padStart(String(mocks.length).length)}/${mocks.length}`;
      (flags.json ? console.error : console.log)(linesOf(result, progress));
    }
  };
  // Writes go one by one, in the order of the config, since one may need the one before.
  await Promise.all(Array.from({ length: given.methods.length > 0 ? 1 : AT_ONCE }, work));
  const { lifetime, connections } = prepared.setting.runtime;
  connections.close();
  await lifetime.close();

  const count = (wanted: DriftResult['result']): number =>
    results.filter(({ result }) => result === wanted).length;
  const summary = {
    same: count('same'),
    drifted: count('drifted'),
    failed: count('failed'),
    skipped: count('skipped'),
  };
  const line = Object.entries(summary)
    .map(([name, number]) => `${number} ${name}`)
    .join(', ');
  console.log(
    flags.json
      ? JSON.stringify({ summary, mocks: results }, null, 2)
      : `\n${line}${summary.skipped === mocks.length ? '. Nothing was compared.' : ''}`,
  );
  if (summary.drifted + summary.failed > 0) process.exitCode = 1;
}
