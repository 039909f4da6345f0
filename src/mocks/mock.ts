import type { Located } from '../config/place.js';
import type { MockConfig } from '../config/schema/mock.js';
import { messageOf } from '../config/user-error.js';
import { randomFor } from '../fake/random.js';
import { HttpError } from '../http/http-error.js';
import type { Condition } from '../matching/condition.js';
import { compileConditions } from '../matching/conditions.js';
import {
  compilePath,
  compilePathRegex,
  type PathPattern,
  paramTypesOf,
} from '../matching/path-pattern.js';
import type { Decide, Kind, Surroundings } from '../responses/kind.js';
import type { StateRules } from '../state/transaction.js';
import { compileChoice } from './choice.js';
import { withLayers } from './layers/all.js';
import { templatedFilters } from './templated-filters.js';

export interface Mock {
  id: string;
  enabled: boolean;
  /** Whether it wins over the file's mocks, whatever their rank. */
  isOverride: boolean;
  /** Whether it is a route of a resource, and so gives way to a written mock for the same path. */
  isResource: boolean;
  priority: number;
  scenario: string | undefined;
  /** Nothing stands for any. */
  methods: string[] | undefined;
  pattern: PathPattern;
  conditions: Condition[];
  /** May throw anything, as may its delivery. `failureOf` makes an answer of that. */
  decide: Decide;
}

export interface MockSetting extends Omit<Surroundings, 'pattern'> {
  seed: bigint | undefined;
  stateRules: StateRules;
}

function patternOf({ value, place }: Located<MockConfig>): PathPattern & { query?: string } {
  const regex = value['path-regex'];
  const pattern = regex ? compilePathRegex(regex) : compilePath(value.path ?? '', place.at('path'));
  // After a mistake in the path, a stand-in lets the rest of the mock be checked.
  return pattern ?? compilePathRegex(/$^/);
}

/** Any failure as an answer that names the mock. */
export function failureOf(id: string, error: unknown): HttpError {
  if (error instanceof HttpError) return error;
  const reason = messageOf(error).replace(/(?<![.?])$/, '.');
  return new HttpError(500, `The mock ${id} failed: ${reason}`, { cause: error });
}

/** `kind` makes the answer of a mock that a resource has brought. */
export async function compileMock(
  config: Located<MockConfig>,
  { id, isOverride, kind }: Pick<Mock, 'id' | 'isOverride'> & { kind?: Kind | undefined },
  { seed, ...setting }: MockSetting,
): Promise<Mock> {
  const { value, place } = config;
  const pattern = patternOf(config);
  const templating = {
    limit: setting.limits.templateOutput,
    seeded: seed !== undefined,
    paramTypes: paramTypesOf(pattern),
  };
  const parts = { ...setting, value, place, pattern, templating };
  const conditions = await compileConditions(value, pattern.query ?? '', {
    place,
    vary: templatedFilters(templating),
  });
  const choice = await compileChoice(parts, kind);
  const decide = await withLayers(parts, choice.decide);
  const random = randomFor(seed, id);
  return {
    id,
    enabled: value.enabled ?? true,
    isOverride,
    isResource: kind !== undefined,
    priority: value.priority ?? 0,
    scenario: value.scenario,
    methods: value.method?.length ? value.method : undefined,
    pattern,
    conditions: choice.condition ? [...conditions, choice.condition] : conditions,
    decide(call) {
      call.random = random;
      return decide(call);
    },
  };
}
