import type { Agent, ClientRequest, IncomingMessage, ServerResponse } from 'node:http';
import type { RequestOptions } from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import type { SecureContext } from 'node:tls';
import { ProxyServer, type ServerOptions } from 'http-proxy';
import { type Scheme, withoutBrackets } from '../config/address.js';
import { LOOPBACK } from '../http/bind.js';
import { groupHeaders, type HeaderList, MAX_HEADER_BYTES } from '../http/headers.js';
import type { Trust } from './trust.js';

export interface Outgoing {
  /** The server to connect to. */
  server: { scheme: Scheme; hostname: string; port: number };
  method: string;
  /** Sent as it is. */
  url: string;
  headers: HeaderList;
  agent: Agent;
  trust: Trust;
}

// Each call's options are copied over these, which is much faster when no key is new.
const PER_CALL = ['target', 'method', 'headers', 'agent', 'secure', 'ssl', 'buffer'];
const proxy = new ProxyServer({
  ...Object.fromEntries(PER_CALL.map((key) => [key, undefined])),
  selfHandleResponse: true,
  ignorePath: true,
  toProxy: true,
});

// http-proxy would copy the client's headers in lower case, reframe DELETE bodies, and miss an
// HTTP/2 abort. It gets stand-ins for the client's side, and `send` looks after the real one.
const ignore = (): void => {};
const NO_REQUEST = { headers: {}, socket: {}, on: ignore } as unknown as IncomingMessage;
const NO_RESPONSE = { finished: true, on: ignore } as unknown as ServerResponse;

/** Both families, whatever the hosts file says, and for `*.localhost` too (RFC 6761, section 6.3). */
const toLoopback: LookupFunction = (_name, { all }, done) => {
  const addresses = LOOPBACK.map((address) => ({ address, family: isIP(address) }));
  process.nextTick(() => (all ? done(null, addresses) : done(null, '127.0.0.1', 4)));
};

/** Starts a request through http-proxy. The caller writes the body and listens for the outcome. */
export function openRequest({
  server,
  method,
  url,
  headers,
  agent,
  trust,
}: Outgoing): ClientRequest {
  const hostname = withoutBrackets(server.hostname);
  const protocol = server.scheme === 'https' ? 'https:' : 'http:';
  const base: RequestOptions & { secureContext?: SecureContext | undefined } = {
    protocol,
    maxHeaderSize: MAX_HEADER_BYTES,
  };
  if (/(?:^|\.)localhost$/.test(hostname)) base.lookup = toLoopback;
  if (server.scheme === 'https') {
    base.secureContext = trust.context();
    // The certificate must name the target, whatever `Host` says.
    base.servername = isIP(hostname) ? '' : hostname;
  }
  let opened: ClientRequest | undefined;
  const options = {
    target: { protocol, hostname, port: server.port },
    method,
    headers: groupHeaders(headers),
    agent,
    secure: !trust.insecure,
    // The base of the request's options, with or without TLS.
    ssl: base,
    buffer: { pipe: (request: ClientRequest) => (opened = request) },
  };
  proxy.web(NO_REQUEST, NO_RESPONSE, options as unknown as ServerOptions, ignore);
  if (!opened) throw new Error('http-proxy opened no request. Unset FORCE_FETCH_PATH.');
  // Set afterwards, because http-proxy would resolve `..` and escape `{}`.
  opened.path = url;
  return opened;
}
