// Mockttp is a library, so this program sets it up from the plan.json beside it.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Server } from 'node:net';
import { PAYLOAD } from '../payload.js';

// It has no setting for its address, and would listen on every interface.
const { listen } = Server.prototype;
Server.prototype.listen = function (port) {
  return listen.call(this, port, '127.0.0.1');
};

const { getLocal } = createRequire(import.meta.url)(process.argv[2]);
const { port, routes, templated, upstream } = JSON.parse(readFileSync('plan.json', 'utf8'));
const server = getLocal({ recordTraffic: false });

// Without these two it closes each connection.
const headersFor = (text) => ({
  'Content-Type': 'application/json',
  'Content-Length': String(Buffer.byteLength(text)),
  Connection: 'keep-alive',
});
const rule = (prefix) => server.forGet(new RegExp(`^${prefix}/[^/]+$`)).always();

for (const { prefix, body } of routes) {
  const text = JSON.stringify(body);
  await rule(prefix).thenReply(200, text, headersFor(text));
}
if (templated) {
  await rule('/users').thenCallback(({ url }) => {
    const { pathname, searchParams } = new URL(url);
    const [id, tab] = [pathname.split('/')[2], searchParams.get('tab')];
    const body = JSON.stringify({ id, tab, name: Math.random().toString(36), ...PAYLOAD });
    return { statusCode: 200, headers: headersFor(body), body };
  });
}
if (upstream) await server.forUnmatchedRequest().thenForwardTo(upstream);
await server.start(port);
