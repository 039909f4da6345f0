import type { Located } from '../config/place.js';
import type { MappingConfig } from '../config/schema/mapping.js';
import type { MockTable } from '../mocks/table.js';
import type { Upstream } from '../upstream/upstream.js';
import type { ServerSetting } from './setting.js';
import { inTurn, type Step } from './step.js';
import { admitOrigin } from './steps/cors.js';
import { delayAll } from './steps/delay.js';
import { type CourseOf, fallBack } from './steps/fallback.js';
import { answerFromMocks } from './steps/mocks.js';
import { notMocked } from './steps/not-mocked.js';
import { answerPreflight } from './steps/preflight.js';
import { limitRate } from './steps/rate-limit.js';
import { type Statics, serveStatics } from './steps/statics.js';

export interface Parts {
  config: Located<MappingConfig>;
  table: MockTable;
  statics: Statics | undefined;
  upstream: Upstream;
  /** Absent in strict mode. */
  courseOf: CourseOf | undefined;
}

/** The way of a request, once its port and `Host` have chosen a mapping. */
export async function createPipeline(parts: Parts, setting: ServerSetting): Promise<Step> {
  const { config, table, statics, upstream, courseOf } = parts;
  const mocks = answerFromMocks(table, setting);
  return inTurn([
    admitOrigin(config.value),
    answerPreflight(config.value, mocks),
    limitRate(config.value),
    delayAll(config.value, setting),
    mocks,
    statics && serveStatics(statics),
    courseOf ? await fallBack(config.value, upstream, courseOf, setting) : notMocked,
  ]);
}
