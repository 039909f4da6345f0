import { GraphQLError, type GraphQLResolveInfo } from 'graphql/index.js';
import type { Place } from '../../config/place.js';
import type {
  FieldValueConfig,
  GraphqlConfig,
  SubscriptionConfig,
} from '../../config/schema/graphql.js';
import type { MockRequest } from '../../http/request.js';
import { andThen } from '../../http/soon.js';
import type { Conversation } from '../conversation.js';
import { type Feed, feedOf } from '../cues.js';
import { compileFieldValue, type FieldValue, valueIn } from './field-value.js';
import { type Case, type Compiling, compileCases, type Field, fieldNamed } from './fields.js';

/** One value of the field, as a resolver gives it, and the request that it was made for. */
export interface FieldEvent {
  value: unknown;
  request: MockRequest;
}

/** Starts a stream, which ends with the conversation. An error refuses the subscription. */
export type Subscriber = (
  conversation: Conversation,
  request: MockRequest,
  info: GraphQLResolveInfo,
) => Promise<AsyncGenerator<FieldEvent> | GraphQLError>;

interface Stream {
  /** The changes to the state, and the refusal, that subscribing brings. */
  opening: FieldValue;
  messages: FieldValue[];
  feed: Feed<FieldValueConfig>;
  keepsOpen: boolean;
}

async function compileStream(
  config: SubscriptionConfig,
  place: Place,
  field: Field,
  stage: Compiling,
): Promise<Stream> {
  const { state, error, 'keep-open': keepsOpen = false } = config;
  // A message without content is faked.
  const isFaked = !config.messages && (!keepsOpen || config.repeat !== undefined);
  const messages: FieldValue[] = [];
  for (const [at, one] of (isFaked ? [{}] : (config.messages ?? [])).entries())
    messages.push(await compileFieldValue(one, place.at('messages', at), field, stage));
  const cues = messages.map(({ cue }) => cue);
  return {
    opening: await compileFieldValue({ state, error }, place, field, stage),
    messages,
    feed: feedOf(cues, isFaked ? { ...config, repeat: config.repeat ?? Infinity } : config),
    keepsOpen,
  };
}

async function* play(
  { feed, messages, keepsOpen }: Stream,
  conversation: Conversation,
  about: MockRequest,
  info: GraphQLResolveInfo,
): AsyncGenerator<FieldEvent> {
  try {
    for await (const { config, content, index, request } of conversation.play(feed, { about })) {
      const render = messages[index % messages.length]?.error;
      const error = render && (await conversation.decide(render, request));
      yield { request, value: error?.(info) ?? valueIn(content, config, info.returnType) };
    }
  } catch (error) {
    throw new GraphQLError(conversation.report(error));
  }
  if (keepsOpen) await new Promise<void>((ended) => conversation.ending.listen(ended));
}

const subscriberOf =
  (cases: Case<Stream>[], otherwise: Stream): Subscriber =>
  async (conversation, request, info) => {
    try {
      const { stream, error } = await conversation.decide((call) => {
        const stream = cases.find(({ holds }) => holds(call)) ?? otherwise;
        const { cue, error } = stream.opening;
        return andThen(cue.decide(call), () => ({ stream, error: error?.(call) }));
      }, request);
      return error?.(info) ?? play(stream, conversation, request, info);
    } catch (error) {
      return new GraphQLError(conversation.report(error));
    }
  };

function subscriptionNamed(key: string, { schema }: Compiling): Field | string {
  const root = schema.getSubscriptionType();
  if (!root) return 'the schema has no subscriptions. Add "type Subscription" to it.';
  const field = fieldNamed(key.includes('.') ? key : `${root}.${key}`, schema);
  const isOther = typeof field !== 'string' && field !== root.getFields()[field.name];
  return isOther ? `${key} is no subscription. Move it to "resolvers".` : field;
}

/** Every subscription field of the schema gets a subscriber, by its name. */
export async function compileSubscriptions(
  configs: GraphqlConfig['subscriptions'],
  place: Place,
  stage: Compiling,
): Promise<Map<string, Subscriber>> {
  const cases = new Map<Field, Case<Stream>[]>();
  for (const [key, value] of Object.entries(configs ?? {})) {
    const field = subscriptionNamed(key, stage);
    if (typeof field === 'string') place.at(key).error(field, 'key');
    else if (cases.has(field)) {
      place.at(key).error(`"${field.name}" is here twice. Give one key a list.`, 'key');
    } else {
      const compiled = await compileCases(
        { value, place: place.at(key) },
        field,
        stage,
        (one, at) => compileStream(one, at, field, stage),
      );
      cases.set(field, compiled);
    }
  }
  const subscribers = new Map<string, Subscriber>();
  for (const field of Object.values(stage.schema.getSubscriptionType()?.getFields() ?? {})) {
    const faked = await compileStream({}, place, field, stage);
    subscribers.set(field.name, subscriberOf(cases.get(field) ?? [], faked));
  }
  return subscribers;
}
