import type { ExecutionArgs, ExecutionResult } from 'graphql/index.js';
import { CloseCode, GRAPHQL_TRANSPORT_WS_PROTOCOL, makeServer, type Server } from 'graphql-ws';
import { WebSocket } from 'ws';
import { isMap, jsonIn, stringifyJson } from '../../config/json.js';
import type { Exchange } from '../../http/exchange.js';
import { headerTokens } from '../../http/headers.js';
import { HttpError } from '../../http/http-error.js';
import { acceptWebSocket, type Terms } from '../websocket/accept.js';
import type { Executor } from './executor.js';
import { type Operation, requestWith } from './operation.js';
import type { Run } from './run.js';

type Connection = Pick<Run, 'conversation' | 'random'>;
type Results = AsyncGenerator<ExecutionResult, void>;

/** A generator hears `return` only at its next message, which may never come. */
function endingWith(results: Results, end: () => void): Results {
  const stop = results.return.bind(results);
  const next = results.next.bind(results);
  results.return = (value) => {
    end();
    return stop(value);
  };
  results.next = async () => {
    let isDone = true;
    try {
      const step = await next();
      isDone = step.done ?? false;
      return step;
    } finally {
      if (isDone) end();
    }
  };
  return results;
}

function serverFor({ conversation: trunk, random }: Connection, executor: Executor): Server {
  const perform = async ({ contextValue }: ExecutionArgs): Promise<Results | ExecutionResult> => {
    const { operation, request } = contextValue as { operation: Operation } & Pick<Run, 'request'>;
    const run = { conversation: trunk, request, random, tally: { fields: 0 } };
    if (operation.type !== 'subscription') return executor.execute(operation, run);
    const conversation = trunk.branch();
    const outcome = await executor.subscribe(operation, { ...run, conversation });
    if (Symbol.asyncIterator in outcome) return endingWith(outcome, () => conversation.end());
    conversation.end();
    return outcome;
  };
  return makeServer({
    onSubscribe({ connectionParams }, _id, payload) {
      const request = requestWith(trunk.request, { ...payload, connectionParams });
      const operation = executor.read(request);
      if ('errors' in operation) return operation.errors;
      return { ...operation, schema: executor.schema, contextValue: { operation, request } };
    },
    execute: perform,
    subscribe: perform,
    // `JSON.stringify` cannot write long numbers, so it only gets to quote the finished text.
    jsonMessageReplacer: (_key, message) => stringifyJson(message),
  });
}

function adapt(socket: WebSocket, { conversation }: Connection): Parameters<Server['opened']>[0] {
  return {
    protocol: socket.protocol,
    close: (code, reason) => socket.close(code, reason?.replace(/[^ -~]/g, '?').slice(0, 123)),
    send(quoted) {
      if (socket.readyState !== WebSocket.OPEN) return undefined;
      const text: string = JSON.parse(quoted);
      conversation.record('out', Buffer.from(text));
      // Waiting for the write holds a feed back to the pace of its reader.
      return new Promise((written) => socket.send(text, () => written()));
    },
    onMessage(take) {
      socket.on('message', (bytes: Buffer) => {
        conversation.record('in', bytes);
        // The library takes a parsed message as well as a text, and would round long numbers.
        const message = jsonIn(bytes.toString());
        take((isMap(message) ? message : '') as string).catch((error) => {
          if (/^Unexpected message/.test(error?.message)) {
            socket.close(CloseCode.BadRequest, 'Only a server sends this type of message');
            return;
          }
          conversation.report(error);
          socket.close(CloseCode.InternalServerError, 'The mock failed');
        });
      });
    },
  };
}

export function serveWebSocket(
  exchange: Exchange,
  connection: Connection,
  executor: Executor,
  terms: Omit<Terms, 'subprotocol'>,
): void {
  const protocol = GRAPHQL_TRANSPORT_WS_PROTOCOL;
  if (!headerTokens(exchange.request.headers, 'sec-websocket-protocol').includes(protocol)) {
    const remedy = 'Connect with the graphql-ws library.';
    throw new HttpError(400, `The client does not offer the subprotocol ${protocol}. ${remedy}`);
  }
  const { conversation } = connection;
  const socket = acceptWebSocket(exchange, conversation, { ...terms, subprotocol: () => protocol });
  if (!socket) return;
  const closed = serverFor(connection, executor).opened(adapt(socket, connection), undefined);
  conversation.ending.listen(() => closed().catch((error) => conversation.report(error)));
}
