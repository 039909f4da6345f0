import {
  buildSchema,
  type GraphQLField,
  type GraphQLOutputType,
  type GraphQLSchema,
  getNullableType,
  isAbstractType,
  isInterfaceType,
  isListType,
  isNonNullType,
  isObjectType,
} from 'graphql/index.js';
import { isMap } from '../../config/json.js';

// What mockd's files leave out is null, where a config of ours would get fake data.

export type Field = GraphQLField<unknown, unknown>;

/** Nothing if it cannot be read. The config's own check then says why. */
export function schemaOf(text: string | undefined): GraphQLSchema | undefined {
  try {
    return buildSchema(text ?? '');
  } catch {
    return undefined;
  }
}

/** The field for a name such as `Query.user`. */
export function fieldNamed(name: string, schema: GraphQLSchema): Field | undefined {
  const [typeName = '', own = ''] = name.split('.');
  const type = schema.getType(typeName);
  return isObjectType(type) || isInterfaceType(type) ? type.getFields()[own] : undefined;
}

export const mayBeNull = ({ type }: Field): boolean => !isNonNullType(type);

/** The names of the queries and mutations that may be null. */
export const optionalRoots = (schema: GraphQLSchema): string[] =>
  [schema.getQueryType(), schema.getMutationType()].flatMap((type) =>
    Object.values(type?.getFields() ?? {})
      .filter(mayBeNull)
      .map(({ name }) => `${type}.${name}`),
  );

/** The data, with a null for each field that it lacks and that may be one. */
export function withNulls(
  data: unknown,
  wanted: GraphQLOutputType,
  schema: GraphQLSchema,
): unknown {
  const stated = getNullableType(wanted);
  if (isListType(stated))
    return Array.isArray(data) ? data.map((one) => withNulls(one, stated.ofType, schema)) : data;
  if (!isMap(data)) return data;
  const named = isAbstractType(stated) ? schema.getType(String(data.__typename)) : undefined;
  const type = named ?? stated;
  if (!isObjectType(type) && !isInterfaceType(type)) return data;
  const whole = { ...data };
  for (const field of Object.values(type.getFields())) {
    if (Object.hasOwn(data, field.name))
      whole[field.name] = withNulls(data[field.name], field.type, schema);
    else if (mayBeNull(field)) whole[field.name] = null;
  }
  return whole;
}
