import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';

/** What Node's HTTP/1 and HTTP/2 requests have in common. */
export type Incoming = Pick<IncomingMessage, 'method' | 'url' | 'rawHeaders'> &
  Partial<Pick<IncomingMessage, 'socket' | 'httpVersion'>> &
  Readable & { stream?: { endAfterHeaders: boolean } };
