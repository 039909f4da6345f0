import { type Inputs, noInputs } from '../config/inputs.js';
import { type LoadedConfig, loadConfig } from '../config/load.js';
import { type Problem, Problems } from '../config/problems.js';
import type { ImportOptions } from '../config/schema/include.js';
import { didYouMean } from '../config/suggest.js';
import { Ending } from '../http/ending.js';
import { FORMATS } from '../importers/formats.js';
import { scenariosOf } from '../mocks/table.js';
import { ownPair } from '../server/certificates.js';
import { type ClientAuth, compileClientAuth } from '../server/client-auth.js';
import { compileMappings, type Mapping } from '../server/mapping.js';
import { type Port, planPorts } from '../server/ports.js';
import { limitsOf, newRuntime, type ServerSetting } from '../server/setting.js';
import type { KeyPair } from '../tls/key-pair.js';
import { compileStateRules } from './state.js';

/** Where a config comes from. */
export interface Recipe {
  /** A file, a folder, or the config itself. */
  source: string | object;
  /** For a `source` in another format. */
  options?: ImportOptions;
  /** Changes the loaded config, as flags do. */
  adjust?(config: LoadedConfig, problems: Problems): void | Promise<void>;
}

/** A config that is ready to serve. Nothing listens yet, and nothing was written. */
export interface Prepared {
  config: LoadedConfig;
  setting: ServerSetting;
  mappings: Mapping[];
  ports: Port[];
  ownPair: KeyPair | undefined;
  clientAuth: ClientAuth | undefined;
  warnings: Problem[];
}

function checkScenario({ value: { scenario }, place }: LoadedConfig, mappings: Mapping[]): void {
  const known = new Set(mappings.flatMap(({ baseline }) => [...scenariosOf(baseline.table)]));
  if (scenario === undefined || known.has(scenario)) return;
  const listed = known.size > 0 ? `Use ${[...known].join(', ')}.` : 'Give a mock that "scenario".';
  const remedy = didYouMean(scenario, known, listed);
  place.at('scenario').error(`no mock has the scenario "${scenario}". ${remedy}`);
}

/**
 * Loads and compiles a config, or throws every mistake in it. What it reads goes into `inputs`.
 * At a reload, `earlier` is the config that is being served.
 */
export async function prepare(
  { source, options = {}, adjust }: Recipe,
  inputs: Inputs = noInputs(),
  earlier?: Prepared,
): Promise<Prepared> {
  const runtime = earlier?.setting.runtime ?? newRuntime();
  const problems = new Problems();
  const config = await loadConfig(source, options, { problems, inputs, formats: FORMATS });
  await adjust?.(config, problems);
  if (config.mappings.length === 0 && problems.errors.length === 0) {
    const remedy = 'Add one under "mappings", with "from" and "to".';
    config.place.at('mappings').error(`the config has no mappings. ${remedy}`);
  }

  const limits = limitsOf(config.value);
  const stateRules = await compileStateRules(config, limits);
  const setting = {
    runtime,
    config: config.value,
    limits,
    stateRules,
    watched: inputs.files,
    retirement: new Ending(),
  };
  const mappings = await compileMappings(config, setting, earlier?.mappings ?? []);
  const ports = planPorts(mappings, config.value);
  const tls = { ownPair: ownPair(config), clientAuth: compileClientAuth(config) };
  if (problems.errors.length === 0) checkScenario(config, mappings);
  problems.throwIfErrors();
  return { config, setting, mappings, ports, ...tls, warnings: problems.warnings };
}
