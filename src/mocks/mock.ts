import type { LoadedMock } from '../config/mock-sources.js';
import { userRegExp } from '../config/pattern.js';
import type { Located } from '../config/place.js';
import type { MockConfig } from '../config/schema/mock.js';
import { messageOf } from '../config/user-error.js';
import { type Random, randomFor } from '../fake/random.js';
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
import { spotAt } from '../responses/templated-filters.js';
import type { StateRules } from '../state/transaction.js';
import { compileChoice } from './choice.js';
import { withLayers } from './layers/all.js';

/** What a mock is called, and where it stands among the others. */
export interface Standing {
  id: string;
  /** Whether it wins over the file's mocks, whatever their rank. */
  isOverride: boolean;
  /** Among equals, the lower wins. */
  order: number;
}

export interface MockSource extends LoadedMock {
  /** Makes the answer of a resource's route. */
  kind?: Kind | undefined;
}

export interface Mock extends Standing {
  source: MockSource;
  enabled: boolean;
  priority: number;
  scenario: string | undefined;
  /** Nothing stands for any. */
  methods: string[] | undefined;
  pattern: PathPattern;
  conditions: Condition[];
  /** The status of a failure, where that is not 500. */
  failureCode?: number | undefined;
  /** May throw anything, as may its delivery. `failureOf` makes an answer of that. */
  decide: Decide;
  /** The same mock, with no response but the one of that name. */
  pinnedTo(name: string): Mock;
}

export interface MockSetting extends Omit<Surroundings, 'pattern'> {
  seed: bigint | undefined;
  stateRules: StateRules;
}

function patternOf({ value, place }: Located<MockConfig>): PathPattern & { query?: string } {
  const { 'path-regex': written, 'ignore-case': ignoresCase } = value;
  const regex =
    written && ignoresCase && !written.ignoreCase
      ? userRegExp(written.source, `${written.flags}i`)
      : written;
  if (value.topic !== undefined) {
    place.at('topic').error('"topic" is for an mqtt:// mapping. Use "path".', 'key');
  }
  const pattern = regex
    ? compilePathRegex(regex)
    : compilePath(value.path ?? '/', place.at('path'), ignoresCase);
  // After a mistake in the path, a stand-in lets the rest of the mock be checked.
  return pattern ?? compilePathRegex(/$^/);
}

/** Any failure as an answer that names the mock. */
export function failureOf({ id, failureCode = 500 }: Mock, error: unknown): HttpError {
  if (error instanceof HttpError) return error;
  const reason = messageOf(error).replace(/(?<![.?])$/, '.');
  return new HttpError(failureCode, `The mock ${id} failed: ${reason}`, { cause: error });
}

export async function compileMock(
  config: MockSource,
  standing: Standing,
  setting: MockSetting,
): Promise<Mock> {
  const { seed } = setting;
  const { value, place } = config;
  const pattern: ReturnType<typeof patternOf> = setting.dialect?.admit(config) ?? patternOf(config);
  const templating = {
    limit: setting.limits.templateOutput,
    seeded: seed !== undefined,
    paramNames: pattern.names,
    paramTypes: paramTypesOf(pattern),
  };
  const parts = { value, place, pattern, templating, ...setting };
  const conditions = await compileConditions(value, pattern.query ?? '', spotAt(place, templating));
  const choice = await compileChoice(parts, config.kind);
  const layered = await withLayers(parts, choice.decide);
  const newRandom = (): Random => randomFor(seed, standing.id);
  const decide: Decide = (call) => {
    if (seed !== undefined) call.random = call.memory.of(config, newRandom);
    return layered(call);
  };

  // With the spread first, V8 would give every mock a hidden class of its own.
  return {
    source: config,
    ...standing,
    enabled: value.enabled ?? true,
    priority: value.priority ?? 0,
    scenario: value.scenario,
    methods: value.method?.length ? value.method : undefined,
    pattern,
    conditions: choice.condition ? [...conditions, choice.condition] : conditions,
    decide,
    pinnedTo(this: Mock, pinned) {
      if (!value.responses?.some(({ name }) => name === pinned)) return this;
      return { ...this, conditions, decide: (call) => decide({ ...call, pinned }) };
    },
  };
}
