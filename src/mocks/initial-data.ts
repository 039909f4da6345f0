import { jsonIn } from '../config/json.js';
import type { Located } from '../config/place.js';
import { messageOf } from '../config/user-error.js';
import { seededRandom } from '../fake/random.js';
import { blankRequest } from '../http/imagined-request.js';
import type { Limits } from '../responses/kind.js';
import { rehearsalOf } from '../state/call.js';
import { Templates } from '../template/templates.js';

/**
 * Renders the templates in data that the state starts with. Random values follow from `name`, so
 * that every reload and every replica has the same ones.
 */
export async function renderedAtLoad(
  { value, place }: Located<unknown>,
  name: string,
  { seed = 0n, limits }: { seed: bigint | undefined; limits: Limits },
): Promise<unknown> {
  const templates = new Templates({ limit: limits.templateOutput, seeded: true });
  if (!templates.varies(value)) return value;
  const call = rehearsalOf(blankRequest(), seededRandom(seed, name));
  try {
    // A text that is written as a list or a map is one, so that it can `repeat` its entries.
    const isJson = typeof value === 'string' && /^\s*(?:\[|\{(?!\{))/.test(value);
    if (!isJson) return (await templates.data(value, place))(call);
    const { text } = (await templates.body(value, place))(call);
    return jsonIn(text) ?? text;
  } catch (error) {
    place.error(`${messageOf(error)}.`);
    return undefined;
  }
}
