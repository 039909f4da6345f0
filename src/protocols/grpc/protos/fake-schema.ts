import type { JsonMap } from '../../../config/json.js';
import { type Field, protobuf, type Type } from './library.js';
import { formOf, isWellKnown } from './well-known.js';

const MAX_DEPTH = 4;

function scalarSchema(type: string): JsonMap {
  if (type === 'string') return { type };
  if (type === 'bool') return { type: 'boolean' };
  if (type === 'bytes') return { type: 'string', pattern: '^[A-Za-z0-9]{12}$' };
  const isFloat = type === 'float' || type === 'double';
  return { type: isFloat ? 'number' : 'integer', minimum: 1, maximum: 1000 };
}

function singleSchema({ type, resolvedType }: Field, above: Type[]): JsonMap | undefined {
  if (resolvedType instanceof protobuf.Type) return schemaOf(resolvedType, above);
  if (!resolvedType) return scalarSchema(type);
  // By custom, the first value means "unspecified".
  const names = Object.keys(resolvedType.values);
  return { enum: names.length > 1 ? names.slice(1) : names };
}

function fieldSchema(field: Field, above: Type[]): JsonMap | undefined {
  const one = singleSchema(field, above);
  if (one && field.repeated) return { type: 'array', items: one, minItems: 1, maxItems: 3 };
  if (!one || !(field instanceof protobuf.MapField)) return one;
  return objectOf([[{ string: 'key', bool: 'true' }[field.keyType] ?? '1', one]]);
}

const objectOf = (members: [string, JsonMap][]): JsonMap => ({
  type: 'object',
  properties: Object.fromEntries(members),
  required: members.map(([name]) => name),
  additionalProperties: false,
});

/** A JSON Schema whose values fit a type. Nothing for a part that is better left unset. */
export function schemaOf(type: Type, above: Type[] = []): JsonMap | undefined {
  if (above.includes(type) || above.length >= MAX_DEPTH) return undefined;
  if (isWellKnown(type, 'Timestamp')) return { type: 'string', format: 'date-time' };
  if (isWellKnown(type, 'Duration')) return { type: 'string', pattern: '^[1-9][0-9]s$' };
  if (isWellKnown(type, 'Any')) return undefined;
  if (formOf(type)) return type.fields.value && scalarSchema(type.fields.value.type);
  return objectOf(
    type.fieldsArray
      .filter(({ partOf, name }) => !partOf || partOf.oneof[0] === name)
      .flatMap((field): [string, JsonMap][] => {
        const schema = fieldSchema(field, [...above, type]);
        return schema ? [[field.name, schema]] : [];
      }),
  );
}
