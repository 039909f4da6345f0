import type { GraphQLSchema } from 'graphql/index.js';
import { isMap, type JsonMap } from '../../config/json.js';
import { call, literal, printing, templateOf } from '../translation/handlebars.js';
import { child, isGiven, oneOrMoreOf, type Part } from '../translation/part.js';
import { valueFilter } from './filters.js';
import {
  type Field,
  fieldNamed,
  mayBeNull,
  optionalRoots,
  schemaOf,
  withNulls,
} from './graphql-schema.js';
import {
  compact,
  durationAt,
  isOn,
  listAt,
  listOrNothing,
  mapAt,
  mapOrNothing,
  pathsAt,
  textAt,
  textIn,
} from './reading.js';
import { dataFrom, type Scope, templateFrom } from './templates.js';

const KEYS = ['path', 'schema', 'schemaFile', 'introspection', 'resolvers', 'subscriptions'];

/** The scope of one field's answers. */
type FieldScope = Scope & { schema: GraphQLSchema; field: Field };

const valueFrom = (part: Part, scope: FieldScope): unknown =>
  withNulls(dataFrom(part, scope), scope.field.type, scope.schema);

function errorFrom(part: Part, scope: Scope): JsonMap {
  scope.losses.noteOthers(part, ['message', 'path', 'extensions']);
  return compact({
    message: templateFrom(isMap(part.value) ? child(part, 'message') : part, scope),
    path: listOrNothing(oneOrMoreOf(child(part, 'path')).map(({ value }) => value)),
    extensions: mapAt(part, 'extensions', (one) => dataFrom(one, scope)),
  });
}

function resolverFrom(part: Part, scope: FieldScope): JsonMap {
  scope.losses.noteOthers(part, ['response', 'delay', 'match', 'error']);
  scope.losses.noteOthers(child(part, 'match'), ['args']);
  const error = child(part, 'error');
  return compact({
    args: mapAt(child(part, 'match'), 'args', valueFilter),
    delay: durationAt(part, 'delay'),
    ...(isGiven(error)
      ? { error: errorFrom(error, scope) }
      : { json: valueFrom(child(part, 'response'), scope) }),
  });
}

function resolversFrom(part: Part, scope: FieldScope): unknown {
  const all = oneOrMoreOf(part).map((one) => resolverFrom(one, scope));
  const [matching, others] = [all.filter(({ args }) => args), all.filter(({ args }) => !args)];
  if (matching.length === 0) return others[0];
  // Arguments that fit no resolver get null. A constant one is refused for a required field.
  const absent = templateOf([printing(call('parent', [literal(scope.field.name)]))]);
  return [...matching, others[0] ?? { json: mayBeNull(scope.field) ? null : absent }];
}

function subscriptionFrom(part: Part, scope: FieldScope): JsonMap {
  const timing = child(part, 'timing');
  scope.losses.noteOthers(part, ['events', 'timing']);
  scope.losses.noteOthers(timing, ['fixedDelay', 'randomDelay', 'repeat']);
  const messages = listAt(part, 'events').map((one) => {
    scope.losses.noteOthers(one, ['data', 'delay']);
    return compact({ delay: durationAt(one, 'delay'), json: valueFrom(child(one, 'data'), scope) });
  });
  if (messages.length === 0) return { 'keep-open': true };
  return compact({
    messages,
    interval: textAt(timing, 'randomDelay')?.replace('-', '..') ?? durationAt(timing, 'fixedDelay'),
    repeat: isOn(timing, 'repeat') || undefined,
  });
}

/** A stray name is left out, since it would cost the whole endpoint. */
function answersFrom(part: Part, schema: GraphQLSchema, scope: Scope): JsonMap {
  const forField =
    (translate: (one: Part, inner: FieldScope) => unknown, type?: string) =>
    (one: Part, key: string): unknown => {
      const name = type && !key.includes('.') ? `${type}.${key}` : key;
      const field = fieldNamed(name, schema);
      if (field) return translate(one, { ...scope, schema, field });
      scope.losses.note(one.place.asKey(), `the schema has no ${name}, so this is left out.`);
      return undefined;
    };
  const resolvers = mapAt(part, 'resolvers', forField(resolversFrom)) ?? {};
  for (const name of optionalRoots(schema)) resolvers[name] ??= { json: null };
  const type = schema.getSubscriptionType()?.name ?? 'Subscription';
  return {
    resolvers: mapOrNothing(resolvers),
    subscriptions: mapAt(part, 'subscriptions', forField(subscriptionFrom, type)),
  };
}

export function graphqlResponse(part: Part, scope: Scope): JsonMap {
  scope.losses.noteOthers(part, KEYS);
  const inline = textAt(part, 'schema');
  const [file] = inline ? [] : pathsAt(part, 'schemaFile', scope);
  const schema = schemaOf(file ? textIn(file) : inline);
  const graphql = compact({
    schema: inline,
    'schema-file': file,
    introspection: isOn(part, 'introspection') ? undefined : false,
    ...(schema && answersFrom(part, schema, scope)),
  });
  return { graphql };
}
