import type { Located } from '../config/place.js';
import type { MockConfig } from '../config/schema/mock.js';
import type { ResponseConfig } from '../config/schema/response.js';
import { messageOf } from '../config/user-error.js';
import { randomFor } from '../fake/random.js';
import type { Exchange } from '../http/exchange.js';
import { HttpError } from '../http/http-error.js';
import { type Condition, compileConditions } from '../matching/conditions.js';
import { compilePath, compilePathRegex, type PathPattern } from '../matching/path-pattern.js';
import type { Surroundings } from '../responses/kind.js';
import { compileAnswer } from './answer.js';
import { pick } from './pick.js';

export interface Mock {
  id: string;
  enabled: boolean;
  /** Whether it wins over the file's mocks, whatever their rank. */
  isOverride: boolean;
  priority: number;
  scenario: string | undefined;
  /** Nothing stands for any. */
  methods: string[] | undefined;
  pattern: PathPattern;
  conditions: Condition[];
  /** Fails only with an `HttpError`. */
  serve(exchange: Exchange): void | Promise<void>;
}

export interface MockSetting extends Omit<Surroundings, 'pattern' | 'seeded'> {
  seed: bigint | undefined;
}

function responsesOf({ value, place }: Located<MockConfig>): Located<ResponseConfig>[] {
  if (value.response) return [{ value: value.response, place: place.at('response') }];
  const responses = value.responses ?? [];
  if (responses.every(({ weight }) => weight === 0)) {
    place.at('responses').error('every "weight" is 0. Raise one, or set "enabled: false".', 'key');
  }
  if (responses.length > 1 && !value.pick) {
    const remedy = 'Add "pick: sequence", "cycle" or "random".';
    place.at('responses', 1).warn(`only the first of these responses is ever sent. ${remedy}`);
  }
  return responses.map((one, at) => ({ value: one, place: place.at('responses', at) }));
}

function patternOf({ value, place }: Located<MockConfig>): PathPattern & { query?: string } {
  const regex = value['path-regex'];
  const pattern = regex ? compilePathRegex(regex) : compilePath(value.path ?? '', place.at('path'));
  // After a mistake in the path, a stand-in lets the rest of the mock be checked.
  return pattern ?? compilePathRegex(/$^/);
}

export async function compileMock(
  config: Located<MockConfig>,
  { id, isOverride }: Pick<Mock, 'id' | 'isOverride'>,
  { seed, ...setting }: MockSetting,
): Promise<Mock> {
  const { value, place } = config;
  const pattern = patternOf(config);
  const conditions = await compileConditions(value, pattern.query ?? '', place);
  const surroundings = { ...setting, pattern, seeded: seed !== undefined };
  const compiled = await Promise.all(
    responsesOf(config).map((response) => compileAnswer(response, surroundings)),
  );
  const answers = compiled.filter(({ weight }) => weight > 0);
  const random = randomFor(seed, id);
  let turn = 0;

  const fail = (error: unknown): never => {
    if (error instanceof HttpError) throw error;
    const reason = messageOf(error).replace(/\.$/, '');
    throw new HttpError(500, `The mock ${id} failed: ${reason}.`, { cause: error });
  };

  return {
    id,
    enabled: value.enabled ?? true,
    isOverride,
    priority: value.priority ?? 0,
    scenario: value.scenario,
    methods: value.method?.length ? value.method : undefined,
    pattern,
    conditions,
    serve(exchange) {
      exchange.servedBy = 'mock';
      exchange.mockId = id;
      try {
        const given = pick(value.pick ?? 'first', answers, turn++, random).give(exchange, random);
        return given ? given.catch(fail) : undefined;
      } catch (error) {
        return fail(error);
      }
    },
  };
}
