import { formatSize } from '../config/size.js';
import type { Exchange } from '../http/exchange.js';
import type { HeaderList } from '../http/headers.js';
import type { Call } from '../state/call.js';
import type { Pool } from './pool.js';
import { translate } from './program.js';
import type { Input, Program } from './protocol.js';
import { reply } from './reply.js';
import { readReport } from './report.js';
import { factsOf } from './request-facts.js';
import type { Result } from './result.js';
import type { ScriptSource } from './source.js';

const MAX_EARLIER_LINES = 200;

/** A request that is decided again forgets what it printed. A conversation keeps adding to it. */
function keepOutput(exchange: Exchange, lines: string[]): void {
  const earlier = exchange.servedBy === 'mock' ? exchange.output?.slice(-MAX_EARLIER_LINES) : [];
  const all = [...(earlier ?? []), ...lines];
  exchange.output = all.length > 0 ? all : undefined;
}

export interface ScriptSetting extends Pick<Program, 'time' | 'memory'> {
  pool: Pool;
  isSeeded: boolean;
}

export interface Script {
  /** If so, load the body before `run`. */
  needsBody: boolean;
  /** `status` and `headers` are what `res` starts with. Rejects if the script fails. */
  run(call: Call, status: number, headers: HeaderList): Promise<Result>;
}

const DROPPED_VALUE = 'the script returned a value, which is not sent. Use res.setBody(value)';

let lastId = 0;

function overLimit(limit: 'time' | 'memory', { time, memory }: Program): string {
  const fault =
    limit === 'time'
      ? `ran for over ${time / 1000}s`
      : `needs over ${formatSize(memory)} of memory`;
  return `its script ${fault}. Look for an endless loop, or raise "limits.script-${limit}"`;
}

/** Nothing after a mistake in the text, which it reports. No worker starts before the first run. */
export function compileScript(source: ScriptSource, setting: ScriptSetting): Script | undefined {
  const script = translate(source.text);
  if ('message' in script) {
    source.error(script.offset, `the script is not valid. ${script.message}`);
    return undefined;
  }
  const { pool, isSeeded, time, memory } = setting;
  const { code, libraries, needsBody } = script;
  const program: Program = { id: ++lastId, code, libraries, time, memory };

  const run: Script['run'] = async (call, status, headers) => {
    const { request, exchange } = call;
    const input: Input = { request: factsOf(request), status, headers, isSeeded };
    const output: string[] = [];
    const ending = await pool.run({
      job: {
        program,
        input: JSON.stringify(input),
        body: needsBody ? request.body.text : '',
        seed: isSeeded ? call.random() : undefined,
      },
      reply: (question) => reply(call, question),
      print: (line) => output.push(line),
      isAwaited: () => !exchange?.closed,
    });
    if (exchange) keepOutput(exchange, output);
    if (!('report' in ending)) {
      call.state.abandon();
      throw new Error('over' in ending ? overLimit(ending.over, program) : ending.broke);
    }
    const { result, droppedValue } = readReport(ending.report, source, script);
    if (droppedValue) exchange?.note(DROPPED_VALUE);
    return result;
  };
  return { needsBody, run };
}
