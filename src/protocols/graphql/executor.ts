import {
  createSourceEventStream,
  type ExecutionArgs,
  type ExecutionResult,
  execute,
  GraphQLError,
  type GraphQLResolveInfo,
  type GraphQLSchema,
} from 'graphql/index.js';
import type { JsonMap } from '../../config/json.js';
import type { Field } from './fields.js';
import { type Item, type Items, newItem } from './items.js';
import { MAX_FIELDS, tooDeep, tooManyFields } from './limits.js';
import type { Operation, Reader } from './operation.js';
import type { Resolver } from './resolvers.js';
import type { Run } from './run.js';
import type { FieldEvent, Subscriber } from './subscriptions.js';

interface Parts {
  schema: GraphQLSchema;
  read: Reader;
  items: Items;
  resolvers: Map<Field, Resolver>;
  subscriptions: Map<string, Subscriber>;
}

/** The library hands on as it is the stack overflow that deeply nested variables cause. */
const tidied = ({ errors, ...rest }: ExecutionResult): ExecutionResult => ({
  ...(errors && { errors: errors.map((one) => (one instanceof GraphQLError ? one : tooDeep())) }),
  ...rest,
});

/** Runs operations against one mock's schema and resolvers, whatever carries them. */
export class Executor {
  readonly schema: GraphQLSchema;
  readonly read: Reader;

  constructor(private readonly parts: Parts) {
    this.schema = parts.schema;
    this.read = parts.read;
  }

  /** `values` are the root's, as one event of a subscription has. */
  async execute(operation: Operation, run: Run, values: JsonMap = {}): Promise<ExecutionResult> {
    const { random } = run;
    const result = await execute({
      ...this.#argumentsOf(operation),
      rootValue: newItem(operation.root, values, { run, random, echo: {} }),
      fieldResolver: (item: Item, args, _, info) => this.#resolve(item, args, info),
      typeResolver: (item: Item) => item.type.name,
    });
    const isCutShort = run.tally.fields > MAX_FIELDS;
    return isCutShort ? { errors: [tooManyFields()], data: null } : tidied(result);
  }

  /** The stream ends with the run's conversation. */
  async subscribe(
    operation: Operation,
    run: Run,
  ): Promise<AsyncGenerator<ExecutionResult, void> | ExecutionResult> {
    let name = '';
    const source = await createSourceEventStream({
      ...this.#argumentsOf(operation),
      subscribeFieldResolver: (_root, args, _, info) => {
        name = info.fieldName;
        return this.parts.subscriptions.get(name)?.(
          run.conversation,
          run.request.continued({ args }),
          info,
        );
      },
    });
    if (!(Symbol.asyncIterator in source)) return tidied(source);
    return this.#results(source as AsyncIterable<FieldEvent>, ({ value, request }) =>
      this.execute(operation, { ...run, request, tally: { fields: 0 } }, { [name]: value }),
    );
  }

  async *#results(
    events: AsyncIterable<FieldEvent>,
    resultOf: (event: FieldEvent) => Promise<ExecutionResult>,
  ): AsyncGenerator<ExecutionResult, void> {
    for await (const event of events) yield resultOf(event);
  }

  #argumentsOf({ document, operationName, variableValues }: Operation): ExecutionArgs {
    return { schema: this.schema, document, operationName, variableValues };
  }

  #resolve(item: Item, args: JsonMap, info: GraphQLResolveInfo): unknown {
    const { conversation, request, tally } = item.run;
    if (++tally.fields > MAX_FIELDS || conversation.isOver) return null;
    const { items, resolvers } = this.parts;
    const field = item.type.getFields()[info.fieldName] as Field;
    const isRoot = !info.path.prev;
    // Two aliases of one mutation make two things.
    const key =
      isRoot && info.operation.operation === 'mutation' ? String(info.path.key) : undefined;
    const resolver = resolvers.get(field);
    if (!resolver) return items.unresolved(item, field, args, key);

    const parent = isRoot ? {} : items.asParent(item, (one) => resolvers.has(one));
    return resolver(conversation, request.continued({ args, parent }), info).then((value) =>
      value === undefined
        ? items.unresolved(item, field, args, key)
        : items.resolved(item, field, args, value, key),
    );
  }
}
