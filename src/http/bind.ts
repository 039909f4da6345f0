import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { isLoopback } from '../config/address.js';
import { codeOf, messageOf, UserError } from '../config/user-error.js';

export const LOOPBACK = ['127.0.0.1', '::1'];
const NO_IPV6 = new Set(['EADDRNOTAVAIL', 'EAFNOSUPPORT', 'EPROTONOSUPPORT']);
/** Room for a burst of connections, such as a test suite opens. */
const BACKLOG = 4096;
/** TCP's probes end the connections of a client that has vanished, as a phone does. */
const SOCKETS = {
  allowHalfOpen: true,
  noDelay: true,
  keepAlive: true,
  keepAliveInitialDelay: 60_000,
};

/** One port, open on each of the listen addresses. */
export interface Binding {
  port: number;
  /** Stops accepting. Open connections stay. */
  close(): void;
}

/** The addresses to bind for the `listen` setting. */
export function listenAddresses(listen: string[] = LOOPBACK): string[] {
  const named = listen.flatMap((address) => (address === 'localhost' ? LOOPBACK : [address]));
  if (named.includes('::')) return ['::'];
  // Widening IPv4 must not take `localhost` away from clients that try IPv6 first.
  return [...new Set(named.includes('0.0.0.0') ? ['0.0.0.0', '::1'] : named)];
}

export const isWidened = (addresses: string[]): boolean => !addresses.every(isLoopback);

export class PortError extends UserError {
  constructor(
    readonly code: string | undefined,
    message: string,
  ) {
    super(message);
  }
}

function portError(error: unknown, address: string, port: number, remedy: string): PortError {
  const code = codeOf(error);
  const sentences: Record<string, string> = {
    EADDRINUSE: `Port ${port} is already in use: stop the program that has it, or ${remedy}.`,
    EACCES: `Port ${port} needs administrator rights: ${remedy}, above 1023.`,
    EADDRNOTAVAIL: `This machine has no address ${address}: change "listen" or --listen.`,
  };
  const other = `Cannot listen on ${address}, port ${port}: ${messageOf(error)}.`;
  return new PortError(code, sentences[code ?? ''] ?? other);
}

/** Opens a port on every address, or on none. `remedy` says how to choose another port. */
export async function bind(
  addresses: string[],
  wanted: number,
  remedy: string,
  onConnection: (socket: Socket) => void,
  triesLeft = 10,
): Promise<Binding> {
  const servers: Server[] = [];
  const close = (): void => {
    for (const server of servers) server.close();
  };
  let port = wanted;
  for (const host of addresses) {
    const server = createServer(SOCKETS, onConnection);
    try {
      await once(server.listen({ host, port, backlog: BACKLOG }), 'listening');
    } catch (error) {
      if (host === '::1' && servers.length > 0 && NO_IPV6.has(codeOf(error) ?? '')) continue;
      close();
      // A port that was free in one family may be taken in the other.
      const isUnlucky = wanted === 0 && codeOf(error) === 'EADDRINUSE' && triesLeft > 0;
      if (isUnlucky) return bind(addresses, wanted, remedy, onConnection, triesLeft - 1);
      throw portError(error, host, port, remedy);
    }
    // Running out of file descriptors fails one accept, and must not end the process.
    servers.push(server.on('error', () => {}));
    port = (server.address() as AddressInfo).port;
  }
  return { port, close };
}
