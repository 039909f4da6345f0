import type { Place } from '../config/place.js';
import { withRandom } from './faker.js';
import { toJsonValue } from './json-value.js';
import { fits, measure } from './limits.js';
import type { Random } from './random.js';
import { withSharedDefinitions } from './schema/shared.js';
import { compileNode } from './tree.js';

/**
 * Turns the unvalidated value of `fake:` into a generator of JSON values, and reports its mistakes
 * at `place`. With `seeded`, the result depends on `random` alone.
 */
export async function compileFake(
  spec: unknown,
  place: Place,
  options: { seeded: boolean },
): Promise<(random: Random) => unknown> {
  const shared = withSharedDefinitions(spec, place);
  if (!shared && !fits(measure(spec))) {
    place.error(
      'this fake is too large or too deep to read. If it holds itself through an anchor, ' +
        'write a JSON Schema with "$ref" instead.',
    );
    return () => null;
  }
  const { generate } = await compileNode(shared ?? toJsonValue(spec), place);
  return (random) => withRandom(random, options.seeded, generate);
}
