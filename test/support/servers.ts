import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { inject, onTestFinished } from 'vitest';
import { App } from '../../src/app/app.js';
import { openAuthority } from '../../src/tls/authority.js';

/** A folder that lasts as long as the test. */
export function folderWith(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'mockover-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** One CA for the whole run, because making one takes a while. */
export const caFolder = () => inject('caFolder');
export const caFile = () => join(caFolder(), 'ca.pem');
export const ca = () => readFileSync(caFile(), 'utf8');

/** Opens a server on a free port until the test ends. */
export async function listen(server, host = '127.0.0.1') {
  const sockets = new Set();
  server.on('connection', (socket) => {
    sockets.add(socket.on('error', () => {}).on('close', () => sockets.delete(socket)));
  });
  await once(server.listen(0, host), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return { server, sockets, port: server.address().port };
}

export async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Answers "real" once it has the whole request. */
const plainAnswer = (request, response) => request.body.then(() => response.end('real'));

/** The real API. `seen` has its requests, each with a promise of its `body`. */
export async function upstream(handler = plainAnswer, { names, host = '127.0.0.1', lazy } = {}) {
  const seen = [];
  const onRequest = (request, response) => {
    if (!lazy) request.body = request.toArray().then(Buffer.concat, () => undefined);
    seen.push(request);
    handler(request, response);
  };
  const options = { maxHeaderSize: 128 * 1024 };
  const server = names
    ? https.createServer(
        { ...options, ...(await openAuthority(caFolder())).issue(names) },
        onRequest,
      )
    : http.createServer(options, onRequest);
  const opened = await listen(server, host);
  const name = names ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  return { ...opened, seen, url: `${names ? 'https' : 'http'}://${name}:${opened.port}` };
}

/** An upstream that writes its own bytes. */
export async function rawUpstream(onData) {
  const server = net.createServer((socket) => socket.on('data', (data) => onData(socket, data)));
  const opened = await listen(server);
  return { ...opened, url: `http://127.0.0.1:${opened.port}` };
}

export const jsonAnswer =
  (text, headers = {}) =>
  (_request, response) =>
    response.writeHead(200, { 'Content-Type': 'application/json', ...headers }).end(text);

/** Starts Mockover from a file or a whole config, and keeps what it reports. */
export async function run(source, defaults = {}, recipe = {}) {
  const events = { exchanges: [], hints: [], webhooks: [], recorded: [], reloads: 0, failures: [] };
  const app = await App.start(
    { source, ...recipe },
    { admin: false, watch: false, ...defaults },
    {
      exchange(exchange) {
        events.exchanges.push(exchange);
        events.hints.push(...(exchange.hints ?? []));
      },
      hint: (text) => events.hints.push(text),
      webhook: (result) => events.webhooks.push(result),
      recorded: (what) => events.recorded.push(what),
      reloaded: () => events.reloads++,
      reloadFailed: (error) => events.failures.push(error.message),
    },
  );
  onTestFinished(() => app.close());
  const urls = app.prepared.mappings.flatMap((mapping) => app.urlsOf(mapping));
  const notes = () => events.exchanges.flatMap((exchange) => exchange.notes ?? []);
  return { app, events, notes, urls, url: urls[0], port: Number(urls[0].split(':').at(-1)) };
}

/** Starts one mapping on a free port. */
export const serve = (mapping, settings = {}) =>
  run({
    tls: { dir: caFolder() },
    ...settings,
    mappings: [{ from: 'http://localhost:0', ...mapping }],
  });

export const serveMocks = (...mocks) => serve({ mocks });
