import { Place } from '../../src/config/place.js';
import { type Problem, Problems } from '../../src/config/problems.js';
import { compileFake } from '../../src/fake/compile.js';
import { seededRandom } from '../../src/fake/random.js';

export async function compile(spec: unknown, seeded = true) {
  const problems = new Problems();
  const place = new Place({ name: 'fake', folder: '.' }, problems);
  return { generate: await compileFake(spec, place, { seeded }), problems };
}

/** Values of a valid spec, from a fixed seed. */
export async function samples<Value = string>(spec: unknown, count = 200): Promise<Value[]> {
  const { generate, problems } = await compile(spec);
  problems.throwIfErrors();
  const random = seededRandom(1);
  return Array.from({ length: count }, () => generate(random) as Value);
}

export async function sample<Value = string>(spec: unknown): Promise<Value> {
  return (await samples<Value>(spec, 1))[0] as Value;
}

export const lines = (problems: Problem[]): string[] =>
  problems.map(({ where, message }) => `${where}  ${message}`);

export const errorsOf = async (spec: unknown): Promise<string[]> =>
  lines((await compile(spec)).problems.errors);
