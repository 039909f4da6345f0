import type { Stats } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { extname } from 'node:path';
import fresh from 'fresh';
import { contentType } from 'mime-types';
import parseRange from 'range-parser';
import type { Exchange } from './exchange.js';
import { allowsBody } from './head.js';
import { applyChanges, type HeaderChanges, type HeaderList, headerValue } from './headers.js';
import type { MockRequest } from './request.js';

/** Up to this size a file goes out in one write. */
const SMALL = 64 * 1024;

export const typeOfFile = (file: string): string =>
  contentType(extname(file)) || 'application/octet-stream';

function describe(file: string, stats: Stats): HeaderList {
  const version = `${stats.size.toString(36)}-${stats.mtimeMs.toString(36)}`;
  return [
    ['Content-Type', typeOfFile(file)],
    ['ETag', `"${version}"`],
    ['Last-Modified', stats.mtime.toUTCString()],
    // Without this a browser may keep the file for a while, and hide an edit.
    ['Cache-Control', 'no-cache'],
    ['Accept-Ranges', 'bytes'],
  ].flat();
}

function isUnchanged(request: MockRequest, headers: HeaderList): boolean {
  // The request's `Cache-Control` is left out: `fetch` adds `no-cache` to every conditional one.
  const asked = {
    'if-none-match': request.header('if-none-match'),
    'if-modified-since': request.header('if-modified-since'),
  };
  const etag = headerValue(headers, 'etag');
  return fresh(asked, { etag, 'last-modified': headerValue(headers, 'last-modified') });
}

/** The one range to send. Several ranges get the whole file, which RFC 9110 allows. */
function rangeOf(
  request: MockRequest,
  headers: HeaderList,
  size: number,
): parseRange.Range | 'impossible' | undefined {
  const [range, condition] = [request.header('range'), request.header('if-range')];
  if (!range?.startsWith('bytes=')) return undefined;
  const versions = [headerValue(headers, 'etag'), headerValue(headers, 'last-modified')];
  if (condition !== undefined && !versions.includes(condition)) return undefined;
  // A suffix longer than the file means all of it.
  const bounded = range.replace(/^bytes=-(\d+)$/, (_, last) => `bytes=-${Math.min(last, size)}`);
  const ranges = parseRange(size, bounded, { combine: true });
  if (ranges === -1) return 'impossible';
  return ranges !== -2 && ranges.length === 1 ? ranges[0] : undefined;
}

interface Plan {
  code: number;
  headers: HeaderList;
  start: number;
  length: number;
}

function plan(request: MockRequest, code: number, headers: HeaderList, size: number): Plan {
  const whole = { code, headers, start: 0, length: size };
  if (code !== 200 || !request.isRead) return whole;
  if (isUnchanged(request, headers)) return { ...whole, code: 304 };

  const range = rangeOf(request, headers, size);
  if (!range) return whole;
  const spanning = (span: string): HeaderList => [
    ...headers,
    'Content-Range',
    `bytes ${span}/${size}`,
  ];
  if (range === 'impossible') return { code: 416, headers: spanning('*'), start: 0, length: 0 };
  const { start, end } = range;
  return { code: 206, headers: spanning(`${start}-${end}`), start, length: end - start + 1 };
}

/** Sends a file byte for byte, with ranges and conditional requests. Throws if it is unreadable. */
export async function sendFile(
  exchange: Exchange,
  file: string,
  answer: { code: number; changes: HeaderChanges },
): Promise<void> {
  let handle: FileHandle | undefined = await open(file);
  try {
    const stats = await handle.stat();
    if (stats.isDirectory()) throw Object.assign(new Error('a folder'), { code: 'EISDIR' });
    const described = applyChanges(describe(file, stats), answer.changes);
    const { code, headers, start, length } = plan(
      exchange.request,
      answer.code,
      described,
      stats.size,
    );
    const sized = (size: number): HeaderList => [...headers, 'Content-Length', String(size)];

    if (!allowsBody(code)) exchange.send({ code, headers });
    else if (exchange.request.method === 'HEAD') exchange.send({ code, headers: sized(length) });
    else if (length <= SMALL) {
      const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(length), 0, length, start);
      exchange.send({ code, headers: sized(bytesRead) }, buffer.subarray(0, bytesRead));
    } else {
      const body = handle.createReadStream({ start, end: start + length - 1 });
      handle = undefined;
      // A file that shrank meanwhile would leave the client waiting for the promised rest.
      body.once('end', () => body.bytesRead < length && exchange.abort('close'));
      exchange.stream({ code, headers: sized(length) }, body);
    }
  } finally {
    await handle?.close();
  }
}
