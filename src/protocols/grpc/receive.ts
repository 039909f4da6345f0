import type { Socket } from 'node:net';
import type { Scheme } from '../../config/address.js';
import { imagine } from '../../http/imagined-request.js';
import { MockRequest } from '../../http/request.js';
import { GrpcCall } from './call.js';
import { Inbox } from './inbox.js';
import { headersOf } from './metadata.js';
import type { Rpc } from './protos/load.js';
import type { Wire } from './switchboard.js';

/** A call as a request: `POST` to its method, with its metadata as headers, and a JSON body. */
export async function receive(
  wire: Wire,
  rpc: Rpc | undefined,
  { scheme, socket }: { scheme: Scheme; socket: Socket | undefined },
): Promise<GrpcCall> {
  const inbox = new Inbox(wire);
  const request = imagine({
    scheme,
    socket,
    host: wire.getHost(),
    method: 'POST',
    url: wire.getPath(),
    headers: ['Content-Type', 'application/json', ...headersOf(wire.metadata)],
    body: rpc && !rpc.takesStream ? await inbox.single(rpc.input) : Buffer.alloc(0),
  });
  request.incoming.httpVersion = '2.0';
  if (!rpc?.takesStream || rpc.givesStream) return new GrpcCall(request, wire, inbox, rpc);

  // As with an upload, the mocks wait for the whole of a client's stream only if they look at it.
  const incoming = Object.assign(inbox.list(rpc.input), {
    method: request.method,
    url: request.url,
    rawHeaders: [...request.headers],
    httpVersion: '2.0',
    stream: { endAfterHeaders: false },
    ...(socket && { socket }),
  });
  return new GrpcCall(new MockRequest(incoming, scheme), wire, inbox, rpc);
}
