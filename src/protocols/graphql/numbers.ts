// The library knows only doubles. Longer numbers pass through `ID` and custom scalars unharmed.
import {
  type GraphQLSchema,
  type GraphQLType,
  getNullableType,
  isInputObjectType,
  isListType,
  isScalarType,
  isSpecifiedScalarType,
  Kind,
  type OperationDefinitionNode,
  typeFromAST,
  type ValueNode,
  valueFromASTUntyped,
} from 'graphql/index.js';
import { isMap, isNumeric, type JsonMap, parseJson } from '../../config/json.js';

/** A long number in the form that a built-in scalar takes. Any other value stays as it is. */
export function forScalar(value: unknown, type: GraphQLType): unknown {
  const isLong = isNumeric(value) && typeof value !== 'number';
  if (!isLong || !isScalarType(type) || !isSpecifiedScalarType(type)) return value;
  return type.name === 'ID' || type.name === 'String' ? String(value) : Number(String(value));
}

function forInput(value: unknown, wanted: GraphQLType | undefined): unknown {
  const type = getNullableType(wanted);
  if (isListType(type)) {
    return Array.isArray(value)
      ? value.map((one) => forInput(one, type.ofType))
      : forInput(value, type.ofType);
  }
  if (isInputObjectType(type) && isMap(value)) {
    return withTypes(value, (name) => type.getFields()[name]?.type);
  }
  // A number is no `String`, however long.
  return type && String(type) !== 'String' ? forScalar(value, type) : value;
}

const withTypes = (values: JsonMap, typeOf: (name: string) => GraphQLType | undefined): JsonMap =>
  Object.fromEntries(Object.entries(values).map(([key, one]) => [key, forInput(one, typeOf(key))]));

export const forVariables = (
  variables: JsonMap,
  { variableDefinitions }: OperationDefinitionNode,
  schema: GraphQLSchema,
): JsonMap =>
  withTypes(variables, (name) => {
    const definition = variableDefinitions?.find(({ variable }) => variable.name.value === name);
    return definition && typeFromAST(schema, definition.type);
  });

function exactLiteral(node: ValueNode, variables?: JsonMap | null): unknown {
  if (node.kind === Kind.INT || node.kind === Kind.FLOAT) return parseJson(node.value);
  if (node.kind === Kind.LIST) return node.values.map((one) => exactLiteral(one, variables));
  if (node.kind !== Kind.OBJECT) return valueFromASTUntyped(node, variables);
  return Object.fromEntries(
    node.fields.map(({ name, value }) => [name.value, exactLiteral(value, variables)]),
  );
}

export function keepLiteralsExact(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap())) {
    if (isScalarType(type) && !isSpecifiedScalarType(type)) type.parseLiteral = exactLiteral;
  }
}
