import { generateSync, type JsonSchema } from 'json-schema-faker';
import { isMap } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import { BROKEN, type Fake, type Generate, TooLarge, tryOut } from '../fake.js';
import { faker, withRandom } from '../faker.js';
import { toJsonValue } from '../json-value.js';
import { MAX_VALUES, reportTooLarge } from '../limits.js';
import { seededRandom } from '../random.js';
import { fitsSchema } from './check.js';
import { Lenience } from './lenience.js';
import { type CompileTree, type SchemaNode, SchemaReader } from './read.js';
import { realisticValue } from './realistic.js';
import { inTurn } from './shared.js';
import { DEFAULT_MAX_ITEMS, type Generosity, Unfolder } from './unfold.js';

// Tried in turn, so that a sprawling schema gives a smaller value instead of an error.
const GENEROSITIES: Generosity[] = [
  { repeats: 1, depth: 10, spareItems: 20 },
  { repeats: 1, depth: 5, spareItems: 3 },
  { repeats: 1, depth: 3, spareItems: 2 },
  { repeats: 0, depth: 2, spareItems: 2 },
  { repeats: 0, depth: 1, spareItems: 0 },
  { repeats: 0, depth: 0, spareItems: 0 },
];

const MAX_DRAWS = 24;
const DRAWS_WITH_EXAMPLES = 8;

/** Compiles a JSON Schema. `compileTree` takes the fake types that stand inside it. */
export async function compileSchema(
  schema: unknown,
  place: Place,
  options: { compileTree: CompileTree; isLenient: boolean },
): Promise<Fake> {
  const read = (at: Place): Promise<SchemaNode> =>
    inTurn<SchemaNode>(schema, (seen) =>
      new SchemaReader(schema, at, options.compileTree, seen).read(schema, at),
    );
  if (!options.isLenient) return compileRoot(await read(place), place);

  const lenience = new Lenience(place);
  const root = await read(lenience.place);
  const compile = (): Fake => lenience.orRefusal(compileRoot(root, lenience.place));
  // Such schemas come by the hundred. Making a whole value of each would take seconds.
  const fake = hasLeanValue(root) ? deferred(compile) : compile();
  lenience.warn();
  return fake;
}

/** Whether the parts that a schema requires can be made. */
function hasLeanValue(root: SchemaNode): boolean {
  const plan = planFor(root, false, GENEROSITIES.slice(-1));
  if (typeof plan === 'string') return false;
  try {
    withRandom(seededRandom(0), true, plan.generate);
    return true;
  } catch {
    return false;
  }
}

function deferred(compile: () => Fake): Fake {
  let fake: Fake | undefined;
  const compiled = (): Fake => {
    fake ??= compile();
    return fake;
  };
  return {
    generate: () => compiled().generate(),
    get size() {
      return compiled().size;
    },
  };
}

function compileRoot(root: SchemaNode, place: Place): Fake {
  const rich = planFor(root, true);
  if (rich === 'too large') reportTooLarge(place);
  else if (rich === 'endless') {
    place.error('this schema requires itself without end. Make one of its "$ref"s optional.');
  } else {
    const generate = rich.needsCheck ? checked(root, rich) : rich.generate;
    const tried = tryOut(generate, place, (why) => `no value fits this schema: ${why}`);
    if (tried !== BROKEN) return { generate, size: rich.size };
  }
  return BROKEN;
}

interface Plan extends Fake {
  hasExamples: boolean;
  /** Whether some of its values may be invalid. */
  needsCheck: boolean;
}

function planFor(
  root: SchemaNode,
  usesExamples: boolean,
  generosities = GENEROSITIES,
): Plan | 'endless' | 'too large' {
  for (const generosity of generosities) {
    const unfolder = new Unfolder(generosity, usesExamples);
    try {
      const unfolded = unfolder.unfold(root);
      if (!unfolded) return 'endless';
      const hasExamples = unfolder.examples > 0;
      return {
        generate: () => generateValue(unfolded.schema, unfolder.fakes),
        size: unfolded.size,
        hasExamples,
        needsCheck: hasExamples || unfolder.isIntricate,
      };
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
    }
  }
  return 'too large';
}

/**
 * Draws until a value is valid, and settles for the first if none is. An example may suit its own
 * schema and not the whole, as in a list of unique items, so later draws do without examples.
 */
function checked(root: SchemaNode, rich: Plan): Generate {
  let plain: ReturnType<typeof planFor> | undefined = rich.hasExamples ? undefined : rich;
  return () => {
    const outcomes: { value?: unknown; error?: unknown }[] = [];
    for (let draw = 0; draw < MAX_DRAWS; draw++) {
      if (draw === DRAWS_WITH_EXAMPLES) plain ??= planFor(root, false);
      const plan = draw >= DRAWS_WITH_EXAMPLES && typeof plain === 'object' ? plain : rich;
      try {
        const value = plan.generate();
        if (fitsSchema(value, root)) return value;
        outcomes.push({ value });
      } catch (error) {
        outcomes.push({ error });
        if (error instanceof TooLarge) break;
      }
    }
    const made = outcomes.find((outcome) => 'value' in outcome);
    if (!made) throw outcomes.at(-1)?.error;
    return made.value;
  };
}

function generateValue(schema: JsonSchema, fakes: Generate[]): unknown {
  let made = 0;
  const outputTransform = (value: unknown, part: JsonSchema, path: string): unknown => {
    // Members of `allOf` can multiply each other's sizes, which unfolding does not foresee.
    if (++made > MAX_VALUES) throw new TooLarge();
    if (typeof part === 'boolean') return value;
    const fake = isMap(value) && typeof value.$fake === 'number' ? fakes[value.$fake] : undefined;
    return comparable(fake ? fake() : realisticValue(value, part, nearestName(path)));
  };
  const value = generateSync(schema, {
    seed: faker.number.int(2 ** 31 - 1),
    optionalsProbability: 1,
    minItems: 1,
    maxDefaultItems: DEFAULT_MAX_ITEMS,
    maxDepth: Number.POSITIVE_INFINITY,
    outputTransform,
  });
  return toJsonValue(value);
}

/** The items of `emails` are named by their array. */
const nearestName = (pointer: string): string =>
  pointer.split('/').findLast((key) => !/^\d+$/.test(key)) ?? '';

/** `uniqueItems` is checked through `JSON.stringify`, which refuses a bare `bigint`. */
function comparable(value: unknown): unknown {
  if (typeof value !== 'bigint') return value;
  return Object.assign(Object(value), { toJSON: () => String(value) });
}
