import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { mockover } from './contenders/own.js';
import { MB } from './figures.js';
import { launch } from './launch.js';

const CHUNK = Buffer.alloc(64 * 1024, 'x');

/** A writer and a reader that know how far the one is ahead of the other. */
function transfer(total, pause) {
  const counts = { written: 0, read: 0, lead: 0 };
  function* chunks() {
    for (; counts.written < total; counts.written += CHUNK.length) yield CHUNK;
  }
  const reader = new Writable({
    write(chunk, _encoding, done) {
      counts.read += chunk.length;
      counts.lead = Math.max(counts.lead, counts.written - counts.read);
      if (pause) sleep(pause).then(() => done());
      else done();
    },
  });
  return { counts, reader, writer: Readable.from(chunks(), { objectMode: false }) };
}

async function measure(name, method, total, pause) {
  const { counts, reader, writer } = transfer(total, pause);
  const upstream = createServer(async (incoming, response) => {
    if (incoming.url === '/') response.end();
    else if (method === 'GET') await pipeline(writer, response);
    else await pipeline(incoming, reader).then(() => response.end());
  }).listen(0, '127.0.0.1');
  await once(upstream, 'listening');
  const to = `http://127.0.0.1:${upstream.address().port}`;
  const proxy = await launch(mockover, { routes: 0, upstream: to, path: '/' });

  const before = proxy.usage();
  const outgoing = request(`${proxy.url}/data`, { method, agent: false });
  if (method === 'GET') outgoing.end();
  else writer.pipe(outgoing);
  const [response] = await once(outgoing, 'response');
  await (method === 'GET' ? pipeline(response, reader) : response.toArray());
  const { peakBytes } = proxy.usage();
  await proxy.stop();
  upstream.close();

  if (counts.read !== total) throw new Error(`${name}: ${counts.read} of ${total} bytes arrived.`);
  return {
    case: name,
    'extra memory, MB': Math.round((peakBytes - before.bytes) / MB),
    "writer's greatest lead, MB": Math.round(counts.lead / MB),
  };
}

/** Large bodies through the proxy: the memory that they take, and whether pressure carries back. */
export const streaming = async () => [
  await measure('1 GB download', 'GET', 1024 * MB),
  await measure('1 GB upload', 'PUT', 1024 * MB),
  await measure('256 MB download, slow reader', 'GET', 256 * MB, 1),
  await measure('256 MB upload, slow reader', 'PUT', 256 * MB, 1),
];
