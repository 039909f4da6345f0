import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { type Prepared, prepare, type Recipe } from '../app/prepare.js';
import { parseAddress } from '../config/address.js';
import { escapeSettings } from '../config/expand-settings.js';
import { initialStateOf, settingsOf } from '../config/imports.js';
import { type Inputs, noInputs } from '../config/inputs.js';
import { isMap, type JsonMap } from '../config/json.js';
import { DEFAULT_FROM } from '../config/load.js';
import { formatProblem } from '../config/problems.js';
import { UserError } from '../config/user-error.js';
import { toYaml } from '../config/write-yaml.js';
import { FORMATS } from '../importers/formats.js';
import type { Mapping } from '../server/mapping.js';
import type { Flags } from './apply-flags.js';
import { recipeOf } from './flags.js';
import { counted, printableLines } from './log/printable.js';

/** With the mocks as they are served, so one that cannot be translated has its 501. */
function writtenMapping({ config, baseline }: Mapping): JsonMap {
  const resources = config.resources
    .filter(({ place }) => place.problems.excused.length === 0)
    .flatMap(({ written }) => written ?? []);
  const sources = [...baseline.byId.values()].map(({ source }) => source);
  const mocks = sources.filter(({ kind }) => !kind).map(({ written }) => written);
  return { ...config.written, ...(resources.length > 0 && { resources }), mocks };
}

/** Nothing but `mocks` where that says it all, so that the result can be included. */
function writtenConfig({ config, mappings: compiled }: Prepared): JsonMap {
  const mappings = compiled.map(writtenMapping);
  const settings: JsonMap = Object.assign({}, ...config.imports.map(settingsOf));
  const state: Record<string, JsonMap> = {};
  for (const [section, entries] of config.imports.flatMap((one) =>
    Object.entries(initialStateOf(one)),
  ))
    if (Object.keys(entries).length > 0) state[section] = { ...state[section], ...entries };
  if (Object.keys(state).length > 0) settings.state = state;
  const [only = {}, other] = mappings;
  if (!other && Object.keys({ ...settings, ...only }).length === 1) return only;
  return { ...settings, mappings: mappings.map((one) => ({ from: DEFAULT_FROM, ...one })) };
}

/** The paths that importers made whole, as seen from the folder of the new file. */
function relocated(root: unknown, located: Set<string>, folder: string): unknown {
  // What several mocks share stays one object, and so is written once.
  const copies = new Map<unknown, unknown>();
  const walk = (value: unknown): unknown => {
    if (typeof value === 'string' && located.has(value)) {
      const way = relative(folder, value).replaceAll(sep, '/');
      return isAbsolute(way) || way.startsWith('../') ? way : `./${way}`;
    }
    if (Array.isArray(value)) return value.map(walk);
    if (!isMap(value)) return value;
    const entries = (): [string, unknown][] =>
      Object.entries(value).map(([key, one]) => [key, walk(one)]);
    if (!copies.has(value)) copies.set(value, Object.fromEntries(entries()));
    return copies.get(value);
  };
  return located.size > 0 ? walk(root) : root;
}

/** The real API is named when the result is served, so a mock that forwards must pass without one. */
export const forImport = (recipe: Recipe): Recipe => ({
  ...recipe,
  async adjust(config, problems) {
    await recipe.adjust?.(config, problems);
    for (const { value } of config.mappings)
      if (!value.from.protocol) value.to ??= parseAddress('upstream.invalid');
  },
});

/** An imported config as a file of ours, to be kept in `folder`. */
export function nativeYamlOf(prepared: Prepared, { located }: Inputs, folder: string): string {
  const written = relocated(writtenConfig(prepared), located, folder);
  // What several mocks share, such as a schema, is written once and referred to.
  return toYaml(escapeSettings(written), { aliasDuplicateObjects: true });
}

export async function importFile(
  file: string,
  flags: Flags & { out?: string; force?: boolean },
): Promise<void> {
  const { out, force } = flags;
  if (out && !force && existsSync(out))
    throw new UserError(`${out} exists. Name another file, or pass --force.`);
  const inputs = noInputs();
  const prepared = await prepare(forImport(recipeOf(file, flags)), inputs);
  if (!prepared.config.isImported) {
    const formats = FORMATS.map(({ name }) => name).join(', ');
    throw new UserError(
      `${file} is a Mockover config already. The formats to import are ${formats}.`,
    );
  }
  for (const warning of prepared.warnings) console.error(printableLines(formatProblem(warning)));

  const folder = out ? dirname(resolve(out)) : process.cwd();
  const text = nativeYamlOf(prepared, inputs, folder);
  if (!out) return void process.stdout.write(text);
  mkdirSync(folder, { recursive: true });
  writeFileSync(out, text);
  const mocks = prepared.mappings.reduce((sum, { baseline }) => sum + baseline.byId.size, 0);
  console.log(`Wrote ${counted(mocks, 'mock')} to ${out}`);
}
