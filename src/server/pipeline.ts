import type { LoadedMapping } from '../config/load.js';
import type { MappingConfig } from '../config/schema/mapping.js';
import type { Exchange } from '../http/exchange.js';
import type { Scope } from '../mocks/scopes.js';
import type { Baseline } from '../mocks/table.js';
import type { Service } from '../protocols/service.js';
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
  /** Present if the mapping speaks another protocol than HTTP. */
  service: Service | undefined;
  /** Absent without an upstream. */
  courseOf: CourseOf | undefined;
}

export const modeOf = ({ baseline, mode }: Parts, scope: Scope): Mode =>
  scope.in(baseline.name).mode ?? mode;

/** The way of a request, once its port and `Host` have chosen a mapping. */
export async function createPipeline(parts: Parts, setting: ServerSetting): Promise<Step> {
  const { config, baseline, statics, upstream, courseOf, service } = parts;
  const mocks = answerFromMocks(baseline, setting);
  const modeFor = ({ request }: Exchange): Mode => modeOf(parts, scopeOf(request, setting));
  const paced = [limitRate(config.value, setting), delayAll(config.value, setting)];
  if (service) {
    const unmocked: Step = (exchange) => service.unmocked(exchange, modeFor(exchange));
    return inTurn([...paced, mocks, unmocked, notMocked]);
  }

  const forward = courseOf && (await fallBack(config, { upstream, baseline, courseOf }, setting));
  return inTurn([
    config.value.har !== undefined && (await import('./steps/har.js')).keepHar(config, setting),
    admitOrigin(config.value),
    answerPreflight(config.value, mocks),
    ...paced,
    mocks,
    statics && serveStatics(statics),
    forward && ((exchange) => modeFor(exchange) === 'fallback' && forward(exchange)),
    notMocked,
  ]);
}
