import type { LoadedMapping } from '../config/load.js';
import type { MappingConfig } from '../config/schema/mapping.js';
import type { Scope } from '../mocks/scopes.js';
import type { Baseline } from '../mocks/table.js';
import type { Upstream } from '../upstream/upstream.js';
import { type ServerSetting, scopeOf } from './setting.js';
import { inTurn, type Step } from './step.js';
import { admitOrigin } from './steps/cors.js';
import { delayAll } from './steps/delay.js';
import { type CourseOf, fallBack } from './steps/fallback.js';
import { answerFromMocks } from './steps/mocks.js';
import { notMocked } from './steps/not-mocked.js';
import { answerPreflight } from './steps/preflight.js';
import { limitRate } from './steps/rate-limit.js';
import { type Statics, serveStatics } from './steps/statics.js';

type Mode = NonNullable<MappingConfig['mode']>;

export interface Parts {
  config: LoadedMapping;
  baseline: Baseline;
  /** As the config has it. */
  mode: Mode;
  statics: Statics | undefined;
  upstream: Upstream;
  /** Absent without an upstream. */
  courseOf: CourseOf | undefined;
}

export const modeOf = ({ baseline, mode }: Parts, scope: Scope): Mode =>
  scope.in(baseline.name).mode ?? mode;

/** The way of a request, once its port and `Host` have chosen a mapping. */
export async function createPipeline(parts: Parts, setting: ServerSetting): Promise<Step> {
  const { config, baseline, statics, upstream, courseOf } = parts;
  const mocks = answerFromMocks(baseline, setting);
  const forward = courseOf && (await fallBack(config, { upstream, baseline, courseOf }, setting));
  return inTurn([
    config.value.har !== undefined && (await import('./steps/har.js')).keepHar(config, setting),
    admitOrigin(config.value),
    answerPreflight(config.value, mocks),
    limitRate(config.value, setting),
    delayAll(config.value, setting),
    mocks,
    statics && serveStatics(statics),
    (exchange) =>
      forward !== undefined &&
      modeOf(parts, scopeOf(exchange.request, setting)) === 'fallback' &&
      forward(exchange),
    notMocked,
  ]);
}
