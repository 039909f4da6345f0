import {
  type DocumentNode,
  GraphQLError,
  type GraphQLObjectType,
  type GraphQLSchema,
  getOperationAST,
  Kind,
  NoSchemaIntrospectionCustomRule,
  type OperationDefinitionNode,
  parse,
  specifiedRules,
  validate,
} from 'graphql/index.js';
import { type JsonMap, stringifyJson } from '../../config/json.js';
import { asMap, MAX_TOKENS, parametersOf, textOrNothing } from '../../http/bodies/graphql.js';
import { JSON_TYPE } from '../../http/headers.js';
import type { MockRequest } from '../../http/request.js';
import { oneOf } from './fit.js';
import { checkSize, explained, tooDeep } from './limits.js';
import { forVariables } from './numbers.js';

/** A valid operation, ready to run. */
export interface Operation {
  type: `${OperationDefinitionNode['operation']}`;
  root: GraphQLObjectType;
  document: DocumentNode;
  operationName: string | undefined;
  variableValues: JsonMap;
}

/** Why there is none. `isMalformed` if the request is not even a GraphQL one. */
export interface Refusal {
  errors: readonly GraphQLError[];
  isMalformed?: boolean;
}

export type Reader = (request: MockRequest) => Operation | Refusal;

/** For an operation that came in a batch or a message, so that templates see it as the body. */
export const requestWith = (request: MockRequest, sent: unknown): MockRequest =>
  request.continued({}, { bytes: Buffer.from(stringifyJson(sent)), type: JSON_TYPE });

const isBlank = (value: unknown): boolean => (value ?? '') === '' || value === 'null';

function faultIn(sent: JsonMap): string | undefined {
  if (!textOrNothing(sent.query)) {
    return 'The request has no "query" text. Send one such as {"query": "{ __typename }"}.';
  }
  if (typeof (sent.operationName ?? '') !== 'string') return '"operationName" must be a text.';
  const key = ['variables', 'extensions'].find((one) => !isBlank(sent[one]) && !asMap(sent[one]));
  return key && `"${key}" must be a JSON object.`;
}

/** In these words, Apollo's clients send the whole query instead of its hash. */
const notPersisted = (): GraphQLError =>
  new GraphQLError('PersistedQueryNotSupported', {
    extensions: { code: 'PERSISTED_QUERY_NOT_SUPPORTED' },
  });

function chosenIn(document: DocumentNode, name: string | undefined): OperationDefinitionNode {
  const chosen = getOperationAST(document, name);
  if (chosen) return chosen;
  const known = document.definitions.flatMap((one) =>
    one.kind === Kind.OPERATION_DEFINITION && one.name ? one.name.value : [],
  );
  throw new GraphQLError(
    name === undefined
      ? 'The document has several operations. Name one in "operationName".'
      : `The document has no operation "${name}". ${oneOf(name, known)}`,
  );
}

export function readerOf(schema: GraphQLSchema, allowsIntrospection: boolean): Reader {
  const rules = [
    ...specifiedRules,
    ...(allowsIntrospection ? [] : [NoSchemaIntrospectionCustomRule]),
  ];

  const prepare = (sent: JsonMap): Operation | Refusal => {
    const document = parse(String(sent.query), { maxTokens: MAX_TOKENS });
    checkSize(document);
    const errors = validate(schema, document, rules);
    if (errors.length > 0) return { errors: errors.map(explained) };
    const operationName = textOrNothing(sent.operationName);
    const chosen = chosenIn(document, operationName);
    const { operation: type } = chosen;
    const root = schema.getRootType(type);
    if (!root) throw new GraphQLError(`The schema has no ${type} type.`, { nodes: chosen });
    const variableValues = forVariables(asMap(sent.variables) ?? {}, chosen, schema);
    return { type, root, document, operationName, variableValues };
  };

  return (request) => {
    const sent = parametersOf(request);
    if (!sent?.query && asMap(sent?.extensions)?.persistedQuery)
      return { errors: [notPersisted()] };
    const fault = sent ? faultIn(sent) : 'The body must be a JSON object with a "query".';
    if (fault) return { errors: [new GraphQLError(fault)], isMalformed: true };
    try {
      return prepare(sent as JsonMap);
    } catch (error) {
      if (error instanceof GraphQLError) return { errors: [error] };
      // The parser runs out of stack before the depth can be measured.
      if (error instanceof RangeError) return { errors: [tooDeep()] };
      throw error;
    }
  };
}
