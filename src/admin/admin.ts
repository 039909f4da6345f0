import { createServer, type RequestListener, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { stringifyJson } from '../config/json.js';
import type { Settings } from '../config/schema/config.js';
import { messageOf } from '../config/user-error.js';
import {
  type Binding,
  bind,
  isWidened,
  LOOPBACK,
  listenAddresses,
  PortError,
} from '../http/bind.js';
import { JSON_TYPE, MAX_HEADER_BYTES } from '../http/headers.js';
import { HttpError } from '../http/http-error.js';
import { MockRequest } from '../http/request.js';
import type { Control } from './control.js';
import { type AdminConfig, guard } from './guard.js';
import type { Reply } from './route.js';

export interface Admin {
  url: string;
  close(): void;
}

const DEFAULT_PORT = 4290;
const REMEDY = 'choose another with "admin.port" or --admin-port';

/** No other site may frame, embed or sniff any of it, and the dashboard runs no code but its own. */
const GUARDS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
};

/** For an origin of `admin.origins`. */
const corsFor = (origin: string | undefined): Record<string, string> =>
  origin === undefined
    ? {}
    : {
        'Access-Control-Allow-Origin': origin,
        'Access-Control-Allow-Methods': 'GET, POST, PUT, PATCH, DELETE',
        'Access-Control-Allow-Headers': 'Authorization, Content-Type, X-Mockover-Scope',
      };

function send(response: ServerResponse, reply: Reply, cors: Record<string, string>): void {
  const {
    code = 200,
    headers,
    json,
    body = json === undefined ? undefined : stringifyJson(json),
    stream,
  } = reply;
  response.writeHead(code, {
    ...GUARDS,
    ...cors,
    ...(body && { 'Content-Type': JSON_TYPE }),
    ...headers,
  });
  if (stream && response.req.method === 'GET' && !response.destroyed) stream(response);
  else response.end(body);
}

function handlerFor(control: Control, check: (request: MockRequest) => void): RequestListener {
  // Most starts never call the API, so it is loaded by the first that does.
  let api: Promise<(request: MockRequest) => Promise<Reply>> | undefined;
  return async (incoming, response) => {
    const request = new MockRequest(incoming, 'http');
    let cors = {};
    try {
      check(request);
      const origin = request.header('origin');
      cors = corsFor(origin === request.origin ? undefined : origin);
      api ??= import('./api.js').then(({ createApi }) => createApi(control));
      send(response, request.isPreflight ? { code: 204 } : await (await api)(request), cors);
    } catch (error) {
      const failure =
        error instanceof HttpError
          ? error
          : new HttpError(500, `Mockover failed: ${messageOf(error)}`);
      if (response.headersSent) response.destroy();
      else send(response, { code: failure.statusCode, body: failure.toBody(request) }, cors);
    }
    request.discardBody();
  };
}

async function bindAdmin(
  addresses: string[],
  port: number | undefined,
  accept: (socket: Socket) => void,
): Promise<Binding> {
  try {
    return await bind(addresses, port ?? DEFAULT_PORT, REMEDY, accept);
  } catch (error) {
    if (port !== undefined || !(error instanceof PortError)) throw error;
    return bind(addresses, 0, REMEDY, accept);
  }
}

export async function startAdmin(
  config: AdminConfig,
  { listen }: Settings,
  control: Control,
): Promise<Admin> {
  // Beyond loopback it needs a token, so without one it stays there.
  const addresses = config.token ? listenAddresses(listen) : LOOPBACK;
  const check = guard(config, isWidened(addresses));
  const server = createServer({ maxHeaderSize: MAX_HEADER_BYTES }, handlerFor(control, check));

  const sockets = new Set<Socket>();
  const binding = await bindAdmin(addresses, config.port, (socket) => {
    sockets.add(socket.once('close', () => sockets.delete(socket)));
    server.emit('connection', socket);
  });
  return {
    url: `http://localhost:${binding.port}`,
    close() {
      binding.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
