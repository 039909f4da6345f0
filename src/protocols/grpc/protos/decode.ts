import type { JsonMap } from '../../../config/json.js';
import { typeAt } from './encode.js';
import { type Field, protobuf, type Type } from './library.js';
import { scalarToJson } from './scalars.js';
import { formOf, isWellKnown } from './well-known.js';

function singleToJson({ type, resolvedType }: Field, value: unknown): unknown {
  if (resolvedType instanceof protobuf.Type) return toJson(resolvedType, (value ?? {}) as JsonMap);
  if (!resolvedType) return scalarToJson(type, value);
  return resolvedType.valuesById[value as number] ?? value;
}

/** The library keeps a 64-bit key as its eight bytes. */
const keyToJson = (type: string, key: string): string =>
  type.endsWith('64') && key.length === 8
    ? String(protobuf.util.longFromHash(key, /^(?:uint|fixed)/.test(type)))
    : key;

function fieldToJson(field: Field, value: unknown): unknown {
  if (field.repeated) return ((value ?? []) as unknown[]).map((one) => singleToJson(field, one));
  if (!(field instanceof protobuf.MapField)) return singleToJson(field, value ?? field.typeDefault);
  const entries = Object.entries(value ?? {});
  return Object.fromEntries(
    entries.map(([key, one]) => [keyToJson(field.keyType, key), singleToJson(field, one)]),
  );
}

/** Whether "not set" differs from the default value. */
const canBeAbsent = (field: Field): boolean =>
  !field.repeated &&
  !field.map &&
  (field.hasPresence || field.resolvedType instanceof protobuf.Type);

function toJson(type: Type, message: JsonMap): unknown {
  const packed = isWellKnown(type, 'Any') && typeAt(message.type_url ?? '', type);
  if (packed) {
    const value = decode(packed, Buffer.from(message.value as Uint8Array));
    return { '@type': message.type_url, ...(formOf(packed) ? { value } : (value as JsonMap)) };
  }
  const fields = Object.fromEntries(
    type.fieldsArray
      .filter((field) => Object.hasOwn(message, field.name) || !canBeAbsent(field))
      .map((field) => [field.name, fieldToJson(field, message[field.name])]),
  );
  const form = formOf(type);
  return form ? form.fromFields(fields) : fields;
}

/** A message as JSON. Defaults are spelt out, so that a filter can ask for 0 or false. */
export const decode = (type: Type, bytes: Buffer): unknown =>
  toJson(type, type.decode(bytes) as unknown as JsonMap);
