import { createServer, type IncomingMessage, type Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Scheme } from '../config/address.js';
import { codeOf } from '../config/user-error.js';
import { Exchange } from '../http/exchange.js';
import { headerLines, JSON_TYPE, MAX_HEADER_BYTES } from '../http/headers.js';
import { HttpError } from '../http/http-error.js';
import { MockRequest } from '../http/request.js';

const ignore = (): void => {};

/** Java and curl offer HTTP/2 this way. Declining means reading the request again without it. */
function declineUpgrade(server: Server, request: IncomingMessage, socket: Socket): void {
  const { method, url, httpVersion, rawHeaders } = request;
  const lines = headerLines(rawHeaders)
    .filter(({ name }) => !/^upgrade$/i.test(name))
    .map(({ name, value }) => `${name}: ${value}\r\n`);
  socket.unshift(
    Buffer.from(`${method} ${url} HTTP/${httpVersion}\r\n${lines.join('')}\r\n`, 'latin1'),
  );
  server.emit('connection', socket);
}

/** Node gives an upgrade only its socket. With a response of its own, any step can answer it. */
function responseOn(socket: Socket, request: IncomingMessage): ServerResponse {
  const response = new ServerResponse(request);
  response.shouldKeepAlive = false;
  response.assignSocket(socket);
  const leave = (): void => void socket.destroy();
  const onDrain = (): void => void response.emit('drain');
  socket.on('end', leave).on('drain', onDrain);
  response.once('finish', () => {
    socket.off('end', leave).off('drain', onDrain);
    if (response.statusCode !== 101) socket.destroySoon();
  });
  return response;
}

function refuseMalformed(error: Error, socket: Socket & { _httpMessage?: ServerResponse }): void {
  const code = codeOf(error) ?? '';
  if (!code.startsWith('HPE_') || !socket.writable || socket._httpMessage?.headersSent) {
    socket.destroy();
    return;
  }
  const refusal =
    code === 'HPE_HEADER_OVERFLOW'
      ? new HttpError(431, 'The headers are over 64 KB. Clear the cookies of this host.')
      : new HttpError(400, `The request is not valid HTTP (${error.message}).`);
  const body = refusal.toBody({ method: '', path: '' });
  socket.write(
    `HTTP/1.1 ${refusal.statusCode} ${refusal.title}\r\nContent-Type: ${JSON_TYPE}\r\n` +
      `Content-Length: ${body.length}\r\nX-Mockover-Served-By: error\r\nConnection: close\r\n\r\n${body}`,
  );
  socket.destroySoon();
}

/** An HTTP/1 server that is handed its connections. */
export function createHttp1(scheme: Scheme, dispatch: (exchange: Exchange) => void): Server {
  const onRequest = (request: IncomingMessage, response: ServerResponse): void =>
    dispatch(new Exchange(new MockRequest(request, scheme), response));

  const onUpgrade = (request: IncomingMessage, socket: Socket, early: Buffer): void => {
    socket.on('error', ignore);
    if (early.length > 0) socket.unshift(early);
    if (/^h2c?$/i.test(request.headers.upgrade ?? '')) declineUpgrade(server, request, socket);
    else {
      try {
        dispatch(
          new Exchange(new MockRequest(request, scheme), responseOn(socket, request), socket),
        );
      } catch {
        // It was pipelined behind a request that still holds the socket.
        socket.destroy();
      }
    }
  };

  const options = {
    maxHeaderSize: MAX_HEADER_BYTES,
    requestTimeout: 0,
    // Clients close their idle connections, so we never race them, and set no timer per request.
    keepAliveTimeout: 0,
    requireHostHeader: false,
  };
  const server: Server = createServer(options, onRequest);
  server.on('checkExpectation', onRequest).on('clientError', refuseMalformed);
  server.on('upgrade', onUpgrade).on('connect', onUpgrade);
  // Node tracks idle connections only for a server that says it is listening.
  server.emit('listening');
  return server;
}
