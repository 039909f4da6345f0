import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import net from 'node:net';
import { onTestFinished } from 'vitest';
import { ca } from './servers.js';

/** Starts a request with its path exactly as written. Whatever the name, it goes to loopback. */
export function begin(url, { method = 'GET', headers = {}, ...options } = {}) {
  const [, scheme, name, port, path] = /^(https?):\/\/(.+?):(\d+)(\/.*)?$/s.exec(url);
  const isAddress = net.isIP(name.replace(/[[\]]/g, ''));
  const request = (scheme === 'https' ? https : http).request({
    host: isAddress ? name.replace(/[[\]]/g, '') : '127.0.0.1',
    servername: isAddress ? '' : name,
    headers: { Host: `${name}:${port}`, ...headers },
    maxHeaderSize: 128 * 1024,
    ...{ port, path, method, agent: false, ca: scheme === 'https' ? ca() : undefined },
    ...options,
  });
  onTestFinished(() => void request.destroy());
  return request.on('error', () => {});
}

/** Resolves at the head of the answer, with the body still to come. */
export async function open(url, { body, ...options } = {}) {
  const [response] = await once(begin(url, options).end(body), 'response');
  return response.on('error', () => {});
}

function answer(status, headers, bytes, more) {
  return {
    status,
    headers,
    bytes,
    text: bytes.toString(),
    servedBy: headers['x-mockover-served-by'],
    mock: headers['x-mockover-mock'],
    json: () => JSON.parse(bytes.toString()),
    ...more,
  };
}

export async function finish(response) {
  const bytes = Buffer.concat(await response.toArray());
  const { statusCode, headers, rawHeaders, statusMessage, trailers } = response;
  return answer(statusCode, headers, bytes, { rawHeaders, statusMessage, trailers });
}

/** A whole request and answer, with nothing decoded or followed. */
export const call = async (url, options) => finish(await open(url, options));

export const post = (url, body, headers = {}) => call(url, { method: 'POST', body, headers });

export const postJson = (url, value) =>
  post(url, JSON.stringify(value), { 'Content-Type': 'application/json' });

/** One HTTP/2 connection. */
export function connectHttp2(url) {
  const session = http2.connect(url, { ca: ca() }).on('error', () => {});
  onTestFinished(() => session.destroy());
  const begin = (path, headers) =>
    session.request({ ':path': path, ...headers }).on('error', () => {});
  return {
    begin,
    async call(path, headers = {}, body = undefined) {
      const stream = begin(path, headers).end(body);
      const [head] = await once(stream, 'response');
      return answer(head[':status'], head, Buffer.concat(await stream.toArray()));
    },
  };
}

/** Writes bytes of our own, and keeps what comes back in `socket.text`. */
export async function dial(port, bytes) {
  const socket = Object.assign(net.connect(port, '127.0.0.1'), { text: '' });
  onTestFinished(() => void socket.destroy());
  socket
    .on('error', () => {})
    .on('data', (data) => {
      socket.text += data.toString('latin1');
    });
  await once(socket, 'connect');
  socket.write(bytes);
  return socket;
}

export const closed = (stream) =>
  new Promise((resolve) => (stream.destroyed ? resolve() : stream.once('close', resolve)));
