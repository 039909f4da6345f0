// This folder imports 'graphql/index.js', the build that Node gives graphql-ws. For the bare name,
// Vite would load the package's other build, whose errors and types graphql-ws does not know.
import { isWebSocket } from '../../matching/conditions.js';
import type { Kind } from '../../responses/kind.js';
import { raw } from '../../responses/raw.js';
import { type Call, withBody } from '../../state/call.js';
import { Conversation } from '../conversation.js';
import { Executor } from './executor.js';
import { Items } from './items.js';
import { readerOf } from './operation.js';
import { answerOverHttp } from './over-http.js';
import { compileResolvers } from './resolvers.js';
import type { Run } from './run.js';
import { loadSchema } from './sdl.js';
import { compileSubscriptions } from './subscriptions.js';

export const graphql: Kind = async (setting) => {
  const { graphql: config = {} } = setting.response;
  const place = setting.place.at('graphql');
  const schema = loadSchema(config, place, setting.watched);
  if (!schema) return raw(setting);

  const compiling = { ...setting, schema };
  const executor = new Executor({
    schema,
    read: readerOf(schema, config.introspection ?? true),
    items: new Items(schema, setting.templates.setting.seeded),
    resolvers: await compileResolvers(config.resolvers, place.at('resolvers'), compiling),
    subscriptions: await compileSubscriptions(
      config.subscriptions,
      place.at('subscriptions'),
      compiling,
    ),
  });

  // Fields are resolved in the delivery, each in a transaction of its own, since they may wait.
  const limit = setting.limits.requestBody;
  const runOf = (call: Call): Run => ({
    conversation: new Conversation(call, setting),
    request: call.request,
    random: call.random,
    tally: { fields: 0 },
  });
  return async (call, own) => {
    if (isWebSocket.test(call)) {
      const { serveWebSocket } = await import('./over-websocket.js');
      const terms = { changes: own.changes, maxMessageSize: limit };
      return (exchange) => serveWebSocket(exchange, runOf(call), executor, terms);
    }
    return withBody(call, limit, () => async (exchange) => {
      const delivery = await answerOverHttp(runOf(call), executor, own);
      return delivery(exchange);
    });
  };
};
