import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { prepare } from '../app/prepare.js';
import { escapeSettings } from '../config/expand-settings.js';
import { formatProblem } from '../config/problems.js';
import { UserError } from '../config/user-error.js';
import { toYaml } from '../config/write-yaml.js';
import { FORMATS } from '../importers/formats.js';
import type { Flags } from './apply-flags.js';
import { recipeOf } from './flags.js';
import { counted, printableLines } from './log/printable.js';

export async function importFile(
  file: string,
  flags: Flags & { out?: string; force?: boolean },
): Promise<void> {
  const { out, force } = flags;
  if (out && !force && existsSync(out))
    throw new UserError(`${out} exists. Name another file, or pass --force.`);
  const { config, warnings } = await prepare(recipeOf(file, flags));
  if (!config.isImported) {
    const formats = FORMATS.map(({ name }) => name).join(', ');
    throw new UserError(
      `${file} is a Mockover config already. The formats to import are ${formats}.`,
    );
  }
  for (const warning of warnings) console.error(printableLines(formatProblem(warning)));

  const mocks = config.mappings.flatMap((mapping) => mapping.mocks.map(({ written }) => written));
  // What several mocks share, such as a schema, is written once and referred to.
  const text = toYaml(escapeSettings({ mocks }), { aliasDuplicateObjects: true });
  if (!out) return void process.stdout.write(text);
  mkdirSync(dirname(out), { recursive: true });
  writeFileSync(out, text);
  console.log(`Wrote ${counted(mocks.length, 'mock')} to ${out}`);
}
