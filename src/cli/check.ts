import { prepare } from '../app/prepare.js';
import { ConfigError, formatProblem } from '../config/problems.js';
import { UserError } from '../config/user-error.js';
import type { Flags } from './apply-flags.js';
import { recipeOf } from './flags.js';
import { counted, printableLines } from './log/printable.js';

export async function check(file: string | undefined, flags: Flags): Promise<void> {
  const { config, mappings, warnings } = await prepare(recipeOf(file, flags)).catch((error) => {
    if (!(error instanceof ConfigError)) throw error;
    throw new UserError(`${error.message}\n\n${counted(error.problems.length, 'error')}`);
  });
  for (const warning of warnings) console.error(printableLines(formatProblem(warning)));
  const mocks = mappings.reduce((sum, { baseline }) => sum + baseline.byId.size, 0);
  const counts = [counted(mappings.length, 'mapping'), counted(mocks, 'mock')];
  if (warnings.length > 0) counts.push(counted(warnings.length, 'warning'));
  console.log(`${config.place.source.name} is valid: ${counts.join(', ')}`);
}
