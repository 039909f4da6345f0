import { App } from '../app/app.js';
import type { Recipe } from '../app/prepare.js';
import { formatProblem } from '../config/problems.js';
import type { Flags } from './apply-flags.js';
import { describeFailure } from './failure.js';
import { batched } from './log/batched.js';
import { jsonLog } from './log/json.js';
import type { Log } from './log/log.js';
import { textLog } from './log/text.js';

/** Hints can hold names from traffic, so there is a limit to how many are remembered. */
const MAX_HINTS = 200;

function withoutRepeats(log: Log): (text: string) => void {
  const given = new Set<string>();
  return (text) => {
    if (given.has(text) || given.size >= MAX_HINTS) return;
    given.add(text);
    log.warning(text);
  };
}

export async function serve(recipe: Recipe, flags: Flags, version: string): Promise<void> {
  const outputs = batched({ out: process.stdout, err: process.stderr });
  const log = flags.log === 'json' ? jsonLog(outputs) : textLog(outputs, version);
  const hint = withoutRepeats(log);
  let debug = false;

  const announce = (app: App, isReload: boolean): void => {
    debug = app.prepared.config.value.debug ?? false;
    for (const warning of app.prepared.warnings) log.warning(formatProblem(warning));
    if (!flags.quiet) log.started(app, isReload);
  };
  const starting = App.start(
    recipe,
    { admin: true, watch: true },
    {
      exchange(exchange) {
        if (!flags.quiet || exchange.notes) log.exchange(exchange, debug);
        exchange.hints?.forEach(hint);
      },
      webhook(result) {
        if (!flags.quiet || result.failure) log.webhook(result);
      },
      recorded(what) {
        if (!flags.quiet || what.redacted.length > 0) log.recorded(what);
      },
      hint,
      reloaded: (app) => announce(app, true),
      reloadFailed(error) {
        log.error(`\n${describeFailure(error)}\n\nThe last good config is still being served.\n`);
      },
    },
  );

  // A second signal finds no handler, and so ends the process at once.
  const stop = async (): Promise<void> => {
    await (await starting).close().catch((error) => {
      log.error(describeFailure(error));
      process.exitCode = 1;
    });
    outputs.flush();
    process.stdout.write('', () => process.exit());
  };
  process.once('SIGINT', stop).once('SIGTERM', stop).once('SIGHUP', stop);
  announce(await starting, false);
}
