import type { MockConfig } from '../config/schema/mock.js';
import type { Random } from '../fake/random.js';

export type Pick = NonNullable<MockConfig['pick']>;

/** The option in which a point on the line of their weights falls. */
function at<Option extends { weight: number }>(options: Option[], point: number): Option {
  let reached = 0;
  const found = options.find(({ weight }) => {
    reached += weight;
    return point < reached;
  });
  return found ?? (options.at(-1) as Option);
}

/** Chooses among options of positive weight. `turn` counts the mock's earlier calls. */
export function pick<Option extends { weight: number }>(
  how: Pick,
  options: Option[],
  turn: number,
  random: Random,
): Option {
  if (how === 'first') return options[0] as Option;
  const total = options.reduce((sum, { weight }) => sum + weight, 0);
  if (how === 'random') return at(options, random() * total);
  return at(options, how === 'cycle' ? turn % total : turn);
}
