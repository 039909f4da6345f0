import { isMap, type JsonMap } from '../../../config/json.js';
import type { KeyPath, Place } from '../../../config/place.js';
import { didYouMean } from '../../../config/suggest.js';
import { onceEach } from '../../../http/once-each.js';
import { type Enum, type Field, nameOf, protobuf, type Type } from './library.js';
import { Misfit, mustBe } from './misfit.js';
import { scalarFrom } from './scalars.js';
import { camelCase, formOf, isWellKnown } from './well-known.js';

/** A type's fields, by the name in the proto and by the name in JSON. */
export const fieldsOf = onceEach(
  (type: Type): Map<string, Field> =>
    new Map([
      ...type.fieldsArray.map(
        (field) => [field.options?.json_name ?? camelCase(field.name), field] as const,
      ),
      ...type.fieldsArray.map((field) => [field.name, field] as const),
    ]),
);

/** The type that an `Any` names, if the protos have it. */
export function typeAt(url: unknown, { root }: Type): Type | undefined {
  const name = String(url).split('/').at(-1);
  const found = name ? root.lookup(`.${name}`) : undefined;
  return found instanceof protobuf.Type ? found : undefined;
}

const listed = (names: string[]): string => names.slice(0, 12).join(', ') || 'none';

function enumFrom(type: Enum, value: unknown, path: KeyPath): unknown {
  const [name, names] = [String(value), Object.keys(type.values)];
  if (names.includes(name)) return type.values[name];
  if (/^-?\d+$/.test(name)) return scalarFrom('int32', value, path);
  const remedy = didYouMean(name, names, `It has ${listed(names)}.`);
  throw mustBe(`a value of ${nameOf(type)}`, value, path, remedy);
}

/** Turns JSON into what the library encodes. That would drop or bend a wrong value in silence. */
class Fitter {
  /** `isOpen` tells the parts that are not known yet, and so cannot be wrong. */
  constructor(private readonly isOpen: (value: unknown) => boolean = () => false) {}

  message(type: Type, value: unknown, path: KeyPath): JsonMap {
    if (this.isOpen(value)) return {};
    const form = formOf(type);
    const fields = form ? form.toFields(value, path) : value;
    if (!isMap(fields)) throw mustBe(`a map with the fields of ${nameOf(type)}`, value, path);
    if (isWellKnown(type, 'Any') && '@type' in fields) return this.#packed(type, fields, path);

    const fitted: JsonMap = {};
    for (const [key, one] of Object.entries(fields)) {
      if (this.isOpen(key)) continue;
      const at = fields === value ? [...path, key] : path;
      const field = fieldsOf(type).get(key);
      if (!field) {
        const names = Object.keys(type.fields);
        const remedy = didYouMean(key, names, `It has ${listed(names)}.`);
        throw new Misfit(at, `${nameOf(type)} has no field "${key}". ${remedy}`, 'key');
      }
      const holdsNull = isWellKnown(field.resolvedType, 'Value') && !field.repeated && !field.map;
      if ((one === null && !holdsNull) || this.isOpen(one)) continue;
      const rival = field.partOf?.oneof.find((name) => name !== field.name && name in fitted);
      if (rival) {
        throw new Misfit(at, `"${rival}" and "${key}" are in one oneof. Keep one of them.`, 'key');
      }
      fitted[field.name] = this.#field(field, one, at);
    }
    return fitted;
  }

  #field(field: Field, value: unknown, path: KeyPath): unknown {
    if (field.repeated) {
      if (!Array.isArray(value)) throw mustBe('a list', value, path);
      return value.map((one, at) => this.#single(field, one, [...path, at]));
    }
    if (!(field instanceof protobuf.MapField)) return this.#single(field, value, path);
    if (!isMap(value)) throw mustBe('a map', value, path);
    const entries = Object.entries(value).map(([key, one]) => {
      if (!this.isOpen(key)) scalarFrom(field.keyType, key, [...path, key]);
      // The library writes any text but the empty one as true.
      const written = field.keyType === 'bool' && key === 'false' ? '' : key;
      return [written, this.#single(field, one, [...path, key])];
    });
    return Object.fromEntries(entries);
  }

  #single({ type, resolvedType }: Field, value: unknown, path: KeyPath): unknown {
    if (resolvedType instanceof protobuf.Type) return this.message(resolvedType, value, path);
    if (this.isOpen(value)) return 0;
    return resolvedType ? enumFrom(resolvedType, value, path) : scalarFrom(type, value, path);
  }

  #packed(any: Type, { '@type': url, ...fields }: JsonMap, path: KeyPath): JsonMap {
    if (this.isOpen(url)) return {};
    const type = typeAt(url, any);
    if (!type) throw mustBe('a message type of the protos', url, [...path, '@type']);
    const fitted = formOf(type)
      ? this.message(type, fields.value, [...path, 'value'])
      : this.message(type, fields, path);
    return pack(type, bytesOf(type, fitted));
  }
}

function bytesOf(type: Type, fitted: JsonMap): Buffer {
  const bytes = type.encode(type.fromObject(fitted)).finish();
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The fields of an `Any`. */
export const pack = (type: Type, value: Buffer): JsonMap => ({
  type_url: `type.googleapis.com/${nameOf(type)}`,
  value,
});

/** Throws a `Misfit`. */
export const encode = (type: Type, value: unknown): Buffer =>
  bytesOf(type, new Fitter().message(type, value, []));

/** Reports what is wrong with a value in the config, apart from its templates. */
export function checkFit(type: Type, value: unknown, place: Place): void {
  try {
    new Fitter((part) => typeof part === 'string' && part.includes('{{')).message(type, value, []);
  } catch (error) {
    if (!(error instanceof Misfit)) throw error;
    place.at(...error.path).error(error.message, error.part);
  }
}
