import {
  type GraphQLCompositeType,
  type GraphQLLeafType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLSchema,
  getNullableType,
  isAbstractType,
  isEnumType,
  isLeafType,
  isListType,
  isNonNullType,
} from 'graphql/index.js';
import { brief, isMap, type JsonMap } from '../../config/json.js';
import type { KeyPath } from '../../config/place.js';
import { didYouMean, nearest } from '../../config/suggest.js';
import { forScalar } from './numbers.js';

/** A part of a value that its type cannot take. */
export interface Misfit {
  path: KeyPath;
  message: string;
  /** It does no harm, but looks like a slip. */
  isDoubt?: boolean;
}

export interface Fitting {
  schema: GraphQLSchema;
  /** Whether a text is a template, whose value is not known yet. */
  isOpen?(text: string): boolean;
}

const SCALARS: Record<string, string> = {
  Int: 'a whole number of up to 32 bits',
  Float: 'a number',
  Boolean: 'true or false',
};

export const oneOf = (name: string, known: string[]): string =>
  didYouMean(name, known, known.length > 0 ? `It has ${brief(known.join(', '))}.` : 'It has none.');

export const cannotBe = (type: GraphQLOutputType, value: unknown, remedy: string): string =>
  `${typeof value === 'string' ? `"${brief(value)}"` : brief(value)} does not fit the type ${type}. ${remedy}`;

export const typesOf = (
  type: GraphQLCompositeType,
  schema: GraphQLSchema,
): readonly GraphQLObjectType[] => (isAbstractType(type) ? schema.getPossibleTypes(type) : [type]);

/** The type that a map names, or else the first that takes most of its keys. Or why there is none. */
export function objectTypeOf(
  values: JsonMap,
  type: GraphQLCompositeType,
  fitting: Fitting,
): GraphQLObjectType | string {
  const types = typesOf(type, fitting.schema);
  const { __typename: name } = values;
  if (name !== undefined) {
    const known = types.map(String);
    const refusal = (): string =>
      `"${brief(name)}" is no type of ${type}. ${oneOf(brief(name), known)}`;
    return types.find((one) => one.name === name) ?? refusal();
  }
  if (types.length < 2) return types[0] ?? `no type implements ${type}. Add one to the schema.`;
  const scores = types.map(
    (one) =>
      Object.values(one.getFields()).filter(
        (field) =>
          Object.hasOwn(values, field.name) && fits(values[field.name], field.type, fitting),
      ).length,
  );
  return types[scores.indexOf(Math.max(...scores))] as GraphQLObjectType;
}

function remedyForLeaf(value: unknown, type: GraphQLLeafType): string | undefined {
  try {
    type.serialize(forScalar(value, type));
    return undefined;
  } catch {
    if (!isEnumType(type)) return `Give ${SCALARS[type.name] ?? 'a text'}.`;
    const names = type.getValues().map(({ name }) => name);
    return oneOf(brief(value), names);
  }
}

function* inObject(
  values: JsonMap,
  wanted: GraphQLCompositeType,
  fitting: Fitting,
  path: KeyPath,
): Generator<Misfit> {
  if (typeof values.__typename === 'string' && fitting.isOpen?.(values.__typename)) return;
  const type = objectTypeOf(values, wanted, fitting);
  if (typeof type === 'string') {
    yield { path: [...path, '__typename'], message: type };
    return;
  }
  const fields = type.getFields();
  const missing = Object.keys(fields).filter((name) => !Object.hasOwn(values, name));
  for (const [key, value] of Object.entries(values)) {
    const field = fields[key];
    if (field) yield* misfitsOf(value, field.type, fitting, [...path, key]);
    // Other keys are there for `parent`, as `authorId` is for the resolver of `author`.
    const guess = field || /^__|[a-z](?:Id|_id)s?$/.test(key) ? undefined : nearest(key, missing);
    if (!guess) continue;
    const message = `${type} has no field "${key}". Did you mean "${guess}"?`;
    yield { path: [...path, key], message, isDoubt: true };
  }
}

export function* misfitsOf(
  value: unknown,
  wanted: GraphQLOutputType,
  fitting: Fitting,
  path: KeyPath = [],
): Generator<Misfit> {
  if (value === undefined || (typeof value === 'string' && fitting.isOpen?.(value))) return;
  const type = getNullableType(wanted);
  let remedy: string | undefined;
  if (value === null) remedy = isNonNullType(wanted) ? 'Give a value.' : undefined;
  else if (isLeafType(type)) remedy = remedyForLeaf(value, type);
  else if (!isListType(type)) {
    if (isMap(value)) yield* inObject(value, type, fitting, path);
    else remedy = 'Give a map of its fields.';
  } else if (Array.isArray(value)) {
    for (const [at, one] of value.entries())
      yield* misfitsOf(one, type.ofType, fitting, [...path, at]);
  } else remedy = 'Give a list.';
  if (remedy) yield { path, message: cannotBe(wanted, value, remedy) };
}

export function fits(value: unknown, type: GraphQLOutputType, fitting: Fitting): boolean {
  for (const { isDoubt } of misfitsOf(value, type, fitting)) if (!isDoubt) return false;
  return true;
}
