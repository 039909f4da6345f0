import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Settings } from '../config/schema/config.js';
import {
  type Binding,
  bind,
  isWidened,
  LOOPBACK,
  listenAddresses,
  PortError,
} from '../http/bind.js';
import { JSON_TYPE } from '../http/headers.js';
import { HttpError } from '../http/http-error.js';
import { MockRequest } from '../http/request.js';
import { type AdminConfig, guard } from './guard.js';

export interface Admin {
  url: string;
  close(): void;
}

const DEFAULT_PORT = 4290;
const REMEDY = 'choose another with "admin.port" or --admin-port';

function answer(request: MockRequest): object {
  if (request.isRead && request.path === '/health') return { status: 'ok' };
  throw new HttpError(404, 'The admin API has no such route. It has GET /health.');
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

export async function startAdmin(config: AdminConfig, { listen }: Settings): Promise<Admin> {
  // Beyond loopback it needs a token, so without one it stays there.
  const addresses = config.token ? listenAddresses(listen) : LOOPBACK;
  const check = guard(config, isWidened(addresses));
  const server = createServer((incoming: IncomingMessage, response: ServerResponse) => {
    const request = new MockRequest(incoming, 'http');
    const headers = { 'Content-Type': JSON_TYPE, 'Cache-Control': 'no-store' };
    try {
      check(request);
      const body = JSON.stringify(answer(request));
      response.writeHead(200, headers).end(body);
    } catch (error) {
      const refusal = error as HttpError;
      response.writeHead(refusal.statusCode, headers).end(refusal.toBody(request));
    }
  });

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
