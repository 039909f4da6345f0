import type { IncomingMessage } from 'node:http';
import { type WebSocket, WebSocketServer } from 'ws';
import type { Exchange } from '../../http/exchange.js';
import { type HeaderChanges, headerLines } from '../../http/headers.js';
import { HttpError } from '../../http/http-error.js';
import type { Conversation } from '../conversation.js';

export interface Terms {
  /** Further headers for the 101. */
  changes: HeaderChanges;
  maxMessageSize: number;
  /** Chooses among the subprotocols that the client offers. */
  subprotocol(offered: Set<string>): string | false;
}

const SERVICE_RESTART = 1012;
/** How long a client has to confirm the closing. */
const CLOSE_TIMEOUT = 2000;

/** Completes the handshake. The socket and the conversation then end together. */
export function acceptWebSocket(
  exchange: Exchange,
  conversation: Conversation,
  { changes, maxMessageSize, subprotocol }: Terms,
): WebSocket | undefined {
  if (!exchange.upgrade) {
    throw new HttpError(400, 'A WebSocket handshake needs the header "Connection: Upgrade".');
  }
  const options = {
    noServer: true,
    clientTracking: false,
    maxPayload: maxMessageSize,
    handleProtocols: subprotocol,
    closeTimeout: CLOSE_TIMEOUT,
  };
  const server = new WebSocketServer(options);
  server.on('wsClientError', ({ message }) => {
    throw new HttpError(400, `The WebSocket handshake is not valid: ${message}.`);
  });
  server.on('headers', (lines) => {
    const own = lines.splice(1).flatMap((line) => line.split(/: (.*)/s, 2));
    const all = exchange.handOver({ code: 101, headers: [...own, ...changes.lines] });
    lines.push(...headerLines(all).map(({ name, value }) => `${name}: ${value}`));
  });

  let accepted: WebSocket | undefined;
  const incoming = exchange.request.incoming as IncomingMessage;
  server.handleUpgrade(incoming, exchange.upgrade, Buffer.alloc(0), (socket) => {
    accepted = socket;
    exchange.isOpenEnded = true;
    socket.on('error', ({ message }) => exchange.note(`the WebSocket was closed: ${message}`));
    conversation.interruptible().ending.listen(() => {
      if (conversation.isInterrupted) socket.close(SERVICE_RESTART, 'The mocks have changed');
    });
  });
  return accepted;
}
