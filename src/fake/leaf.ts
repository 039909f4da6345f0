import { isMap, type JsonMap } from '../config/json.js';
import type { Located, Place } from '../config/place.js';
import { didYouMean } from '../config/suggest.js';
import { allFakerMethods, suggestMethod } from './by-name.js';
import { parseIsoDate } from './dates/parse.js';
import { BROKEN, type Fake, tryOut } from './fake.js';
import type { FakerMethod } from './faker.js';
import { show, toJsonValue } from './json-value.js';
import { Options } from './options.js';
import { fakeTypes } from './types/all.js';
import type { FakeType } from './types/fake-type.js';

const DATE_ARGUMENTS = ['from', 'to', 'refDate'];

// JSON Schema's names for simple values, so that they work as bare strings too.
const ALIASES = new Map([
  ['integer', 'number'],
  ['boolean', 'bool'],
]);

/** Compiles a built-in type or a faker method. `place` is that of its options. */
export function compileLeaf(name: Located<string>, options: unknown, place: Place): Fake {
  const type = fakeTypes.get(ALIASES.get(name.value) ?? name.value);
  if (type) return compileType(name.value, type, options ?? {}, place);
  const method = allFakerMethods.get(name.value);
  if (method) return compileMethod(name.value, method, options ?? [], place);
  name.place.error(`unknown fake type "${name.value}". ${suggestType(name.value)}`);
  return BROKEN;
}

function suggestType(name: string): string {
  const remedy = 'Use a type such as "email", or a faker method such as "person.fullName".';
  const types = ['object', 'array', ...fakeTypes.keys(), ...ALIASES.keys()];
  const method = suggestMethod(name, remedy);
  return name.includes('.') ? method : didYouMean(name, types, method);
}

function compileType(name: string, type: FakeType, given: unknown, place: Place): Fake {
  if (!isMap(given)) {
    place.error(`the options of "${name}" must be a map, not ${show(given)}.`);
    return BROKEN;
  }
  const options = new Options(given, place);
  const generate = typeof type === 'function' ? type : type.withOptions(options);
  options.reportUnknown(name);
  return tryOut(generate, place, (why) => `"${name}" cannot use these options: ${why}`);
}

function compileMethod(name: string, method: FakerMethod, given: unknown, place: Place): Fake {
  const args = Array.isArray(given)
    ? given.map((argument, index) => withUtcDates(argument, place.at(index)))
    : [withUtcDates(given, place)];
  // Each call gets a copy, because some methods change their arguments.
  const generate = (): unknown => toJsonValue(method(...args.map(toJsonValue)));
  const fault = args.length > 0 ? 'refuses these options' : 'needs "options"';
  const explain = (why: string): string => `faker's "${name}" ${fault}: ${why}`;
  const fake = tryOut(generate, place, explain);
  const [options] = args;
  if (fake === BROKEN || !isMap(given) || !isMap(options)) return fake;

  const read = new Set<string>();
  tryOut(() => toJsonValue(method(watched(options, read))), place, explain);
  for (const key of Object.keys(options)) {
    if (read.has(key) || key.startsWith('x-')) continue;
    // Only a warning, because a method may read an option on some calls and not on others.
    const hint = didYouMean(key, read, "See faker's manual for its options.");
    place.at(key).warn(`faker's "${name}" ignores the option "${key}". ${hint}`);
  }
  return fake;
}

/** Faker lists a method's options nowhere, so this notes in `read` the ones that it asks for. */
function watched(options: JsonMap, read: Set<string>): JsonMap {
  return new Proxy(toJsonValue(options) as JsonMap, {
    get(target, key) {
      read.add(String(key));
      return Reflect.get(target, key);
    },
    ownKeys(target) {
      for (const key of Object.keys(target)) read.add(key);
      return Reflect.ownKeys(target);
    },
  });
}

/** Faker would read a date that names no zone in the machine's own. */
function withUtcDates(argument: unknown, place: Place): unknown {
  if (!isMap(argument)) return argument;
  const copy = { ...argument };
  for (const key of DATE_ARGUMENTS) {
    const text = copy[key];
    if (typeof text !== 'string') continue;
    copy[key] = parseIsoDate(text);
    if (copy[key] !== undefined) continue;
    place.at(key).error(`${show(text)} is not a date. Write one such as 2024-01-31.`);
    copy[key] = key === 'to' ? Date.UTC(9999, 0) : Date.UTC(1000, 0);
  }
  return copy;
}
