import { GraphQLError, type GraphQLResolveInfo, isObjectType } from 'graphql/index.js';
import type { Place } from '../../config/place.js';
import type { GraphqlConfig } from '../../config/schema/graphql.js';
import type { MockRequest } from '../../http/request.js';
import { andThen } from '../../http/soon.js';
import type { Conversation } from '../conversation.js';
import { compileFieldValue, type FieldValue, valueIn } from './field-value.js';
import { type Case, type Compiling, compileCases, type Field, fieldNamed } from './fields.js';

/** Gives the field's value, its error, or nothing if no entry has either for this call. */
export type Resolver = (
  conversation: Conversation,
  request: MockRequest,
  info: GraphQLResolveInfo,
) => Promise<unknown>;

const resolverOf =
  (cases: Case<FieldValue>[]): Resolver =>
  async (conversation, request, info) => {
    try {
      const decided = await conversation.decide((call) => {
        const chosen = cases.find(({ holds }) => holds(call));
        return andThen(chosen?.cue.decide(call), (delivery) =>
          chosen && delivery ? { ...chosen.cue, delivery, error: chosen.error?.(call) } : undefined,
        );
      }, request);
      if (!decided) return undefined;
      const { config, delivery, error } = decided;
      if (!(await conversation.wait(config.delay))) return null;
      return (
        error?.(info) ?? valueIn(await conversation.collect(delivery), config, info.returnType)
      );
    } catch (error) {
      return new GraphQLError(conversation.report(error));
    }
  };

/** A resolver on an interface serves each of its types that has none of its own. */
function inherit(resolvers: Map<Field, Resolver>, { schema }: Compiling): void {
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    for (const field of Object.values(type.getFields())) {
      const namesakes = type.getInterfaces().flatMap((one) => one.getFields()[field.name] ?? []);
      const resolver = [field, ...namesakes].map((one) => resolvers.get(one)).find(Boolean);
      if (resolver) resolvers.set(field, resolver);
    }
  }
}

export async function compileResolvers(
  configs: GraphqlConfig['resolvers'],
  place: Place,
  stage: Compiling,
): Promise<Map<Field, Resolver>> {
  const resolvers = new Map<Field, Resolver>();
  for (const [key, value] of Object.entries(configs ?? {})) {
    const field = fieldNamed(key, stage.schema);
    if (typeof field === 'string') place.at(key).error(field, 'key');
    else if (field === stage.schema.getSubscriptionType()?.getFields()[field.name]) {
      place.at(key).error(`${key} is a subscription. Move it to "subscriptions".`, 'key');
    } else {
      const cases = await compileCases({ value, place: place.at(key) }, field, stage, (one, at) =>
        // Its `when` has already held, as one of the filters.
        compileFieldValue({ ...one, when: undefined }, at, field, stage),
      );
      resolvers.set(field, resolverOf(cases));
    }
  }
  inherit(resolvers, stage);
  return resolvers;
}
