import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { connect } from 'node:tls';
import { onTestFinished } from 'vitest';
import type { KeyPair } from '../../src/tls/key-pair.js';

export const DAY = 24 * 60 * 60 * 1000;

export function contentsOf(folder: string): Record<string, string> {
  return Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  );
}

/** Serves "hello" over HTTPS until the test ends, and returns the port. */
export async function serve(pair: KeyPair): Promise<number> {
  const server = createServer(pair, (_request, response) => response.end('hello'));
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

/** Resolves if a client that trusts only `ca` accepts `pair` as the server of `name`. */
export async function handshake(pair: KeyPair, ca: string, name: string): Promise<void> {
  const socket = connect({ host: '127.0.0.1', port: await serve(pair), servername: name, ca });
  try {
    await once(socket, 'secureConnect');
  } finally {
    socket.destroy();
  }
}
