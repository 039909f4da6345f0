import { isMap, type JsonMap } from '../config/json.js';
import type { Place } from '../config/place.js';
import { didYouMean } from '../config/suggest.js';
import { BROKEN, type Fake, withinLimits } from './fake.js';
import { faker } from './faker.js';
import { show } from './json-value.js';
import { compileLeaf } from './leaf.js';
import { grouped, MAX_COUNT, ONE_VALUE, sizeOfKey, sum, times } from './limits.js';
import { isSchema } from './schema/recognise.js';

const DEFAULT_COUNT = { min: 3, max: 3 };

/** Compiles one node of a fake tree, or the JSON Schema that stands in its place. */
export async function compileNode(spec: unknown, place: Place): Promise<Fake> {
  if (typeof spec === 'string') return compileTyped({ type: spec }, spec, place, place);
  if (!isMap(spec)) {
    place.error(`a fake must be a type's name or a map with "type", not ${show(spec)}.`);
    return BROKEN;
  }
  if ('schema' in spec) {
    checkKeys(spec, ['schema', 'lenient'], 'beside "schema"', place);
    return loadSchema(spec.schema, place.at('schema'), spec.lenient === true);
  }
  if (isSchema(spec)) return loadSchema(spec, place);

  const type = spec.type ?? impliedType(spec);
  if (typeof type === 'string') return compileTyped(spec, type, place, place.at('type'));
  if (type === undefined) {
    place.error('this fake has no "type". For an object, list its fields under "properties".');
  } else {
    place.at('type').error(`"type" must be a name such as "email", not ${show(type)}.`);
  }
  return BROKEN;
}

function impliedType(node: JsonMap): string | undefined {
  if ('properties' in node) return 'object';
  return 'item' in node ? 'array' : undefined;
}

async function loadSchema(schema: unknown, place: Place, isLenient = false): Promise<Fake> {
  const { compileSchema } = await import('./schema/compile.js');
  return compileSchema(schema, place, { compileTree: compileNode, isLenient });
}

async function compileTyped(
  node: JsonMap,
  type: string,
  place: Place,
  typePlace: Place,
): Promise<Fake> {
  if (type === 'object') return compileObject(node, place);
  if (type === 'array') return compileArray(node, place);
  checkKeys(node, ['type', 'options'], `in a fake "${type}"`, place);
  return compileLeaf({ value: type, place: typePlace }, node.options, place.at('options'));
}

async function compileObject(node: JsonMap, place: Place): Promise<Fake> {
  checkKeys(node, ['type', 'properties'], 'in a fake object', place);
  const properties = node.properties ?? {};
  if (!isMap(properties)) {
    const message = `"properties" must be a map from names to fakes, not ${show(properties)}.`;
    place.at('properties').error(message);
    return BROKEN;
  }
  const fields: [string, Fake][] = [];
  for (const [name, spec] of Object.entries(properties)) {
    fields.push([name, await compileNode(spec, place.at('properties', name))]);
  }
  const size = sum([ONE_VALUE, ...fields.flatMap(([name, fake]) => [sizeOfKey(name), fake.size])]);
  const generate = (): unknown =>
    Object.fromEntries(fields.map(([name, fake]) => [name, fake.generate()]));
  return withinLimits({ generate, size }, place);
}

async function compileArray(node: JsonMap, place: Place): Promise<Fake> {
  checkKeys(node, ['type', 'item', 'count'], 'in a fake array', place);
  const count = readCount(node.count, place.at('count'));
  if (node.item === undefined) {
    place.error('this fake array has no "item". Add one, such as "item: firstname".');
    return BROKEN;
  }
  const item = await compileNode(node.item, place.at('item'));
  const size = sum([ONE_VALUE, times(item.size, count.max)]);
  const generate = (): unknown => Array.from({ length: faker.number.int(count) }, item.generate);
  return withinLimits({ generate, size }, place);
}

function readCount(count: unknown, place: Place): { min: number; max: number } {
  if (count === undefined) return DEFAULT_COUNT;
  const range = typeof count === 'object' ? null : /^(\d+)(?: *\.\. *(\d+))?$/.exec(String(count));
  const min = Number(range?.[1]);
  const max = Number(range?.[2] ?? min);
  if (!range) {
    place.error(`"count" must be a whole number or a range such as 2..5, not ${show(count)}.`);
  } else if (min > max) {
    place.error(`the range ${count} runs backwards. Write ${max}..${min}.`);
  } else if (max > MAX_COUNT) {
    place.error(`a count of ${count} is too high. The limit is ${grouped(MAX_COUNT)}.`);
  } else {
    return { min, max };
  }
  return DEFAULT_COUNT;
}

function checkKeys(node: JsonMap, known: string[], where: string, place: Place): void {
  const remedy = known.includes('options')
    ? 'The settings of a type go under "options".'
    : `The keys here are: ${known.join(', ')}.`;
  for (const key of Object.keys(node)) {
    if (known.includes(key) || key.startsWith('x-')) continue;
    place.at(key).error(`unknown key "${key}" ${where}. ${didYouMean(key, known, remedy)}`, 'key');
  }
}
