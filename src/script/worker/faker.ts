import { parseJson, stringifyJson } from '../../config/json.js';
import { fakerMethod, withRandom } from '../../fake/by-name.js';
import { toJsonValue } from '../../fake/json-value.js';
import type { Random } from '../../fake/random.js';

/** Faker runs outside the memory cap. What it makes grows with its draws, so those are counted. */
const MAX_DRAWS = 250_000;

/** `args` holds a method's name and its arguments. JSON has no dates, so the answer flags them. */
export function callFaker(args: string, random: Random, isSeeded: boolean): string {
  const [name, ...given] = parseJson(args) as [string, ...unknown[]];
  const method = fakerMethod(name);
  let draws = 0;
  const draw: Random = () => {
    if (++draws > MAX_DRAWS) throw new Error(`faker.${name} was asked for too much. Ask for less`);
    return random();
  };
  const value = withRandom(draw, isSeeded, () => method(...given));
  const isDate = (Array.isArray(value) ? value[0] : value) instanceof Date;
  return stringifyJson({ value: toJsonValue(value), isDate });
}
