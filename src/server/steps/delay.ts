import { lengthOf } from '../../config/duration.js';
import type { MappingConfig } from '../../config/schema/mapping.js';
import { randomFor } from '../../fake/random.js';
import type { ServerSetting } from '../setting.js';
import type { Step } from '../step.js';

/** The mapping's own delay. If the client leaves meanwhile, that is the end of the request. */
export function delayAll({ delay }: MappingConfig, { config }: ServerSetting): Step | undefined {
  const random = randomFor(config.seed, 'mapping delay');
  return delay && (async (exchange) => !(await exchange.wait(lengthOf(delay, random))));
}
