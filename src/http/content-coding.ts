import { promisify } from 'node:util';
import * as zlib from 'node:zlib';
import { formatSize } from '../config/size.js';
import { codeOf } from '../config/user-error.js';
import { editHeaders, type HeaderList, headerTokens, mediaType } from './headers.js';

type Decoder = (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

const [inflate, inflateRaw] = [promisify(zlib.inflate), promisify(zlib.inflateRaw)];
// Node has zstd from 22.15 on.
const { zstdDecompress, zstdDecompressSync } = zlib as {
  zstdDecompress?: typeof zlib.gunzip;
  zstdDecompressSync?: typeof zlib.gunzipSync;
};

/** Some servers send "deflate" without the zlib wrapper (RFC 9110, section 8.4.1.2). */
const isWrapped = (bytes: Buffer): boolean => ((bytes[0] ?? 0) & 15) === 8;

const DECODERS = new Map<string, Decoder>([
  ['identity', async (bytes) => bytes],
  ['gzip', promisify(zlib.gunzip)],
  ['x-gzip', promisify(zlib.gunzip)],
  ['br', promisify(zlib.brotliDecompress)],
  ['deflate', (bytes, options) => (isWrapped(bytes) ? inflate : inflateRaw)(bytes, options)],
]);
if (zstdDecompress) DECODERS.set('zstd', promisify(zstdDecompress));

const canDecode = (coding: string): boolean => DECODERS.has(coding);

export type Decoded = { bytes: Buffer } | { failure: string; tooLarge: boolean };

/** Undoes the message's `Content-Encoding`. A `failure` completes the sentence "The body …". */
export async function decodeContent(
  encoded: Buffer,
  headers: HeaderList,
  limit: number,
): Promise<Decoded> {
  let bytes = encoded;
  for (const coding of headerTokens(headers, 'content-encoding').reverse()) {
    const decode = DECODERS.get(coding);
    if (!decode) return { failure: `has the unknown encoding "${coding}"`, tooLarge: false };
    try {
      if (bytes.length > 0) bytes = await decode(bytes, { maxOutputLength: limit });
    } catch (error) {
      const tooLarge = codeOf(error) === 'ERR_BUFFER_TOO_LARGE';
      const failure = tooLarge ? `unpacks to over ${formatSize(limit)}` : `is not valid ${coding}`;
      return { failure, tooLarge };
    }
  }
  return { bytes };
}

const { Z_SYNC_FLUSH, BROTLI_OPERATION_FLUSH } = zlib.constants;

/** Unpacks what there is of a body whose end may be missing. Gives nothing if it cannot. */
export function decodeStart(
  encoded: Buffer,
  headers: HeaderList,
  limit: number,
): Buffer | undefined {
  const undo = (bytes: Buffer, coding: string): Buffer => {
    const options = {
      maxOutputLength: limit,
      finishFlush: coding === 'br' ? BROTLI_OPERATION_FLUSH : Z_SYNC_FLUSH,
    };
    if (coding === 'identity' || bytes.length === 0) return bytes;
    if (coding === 'br') return zlib.brotliDecompressSync(bytes, options);
    if (coding === 'zstd' && zstdDecompressSync)
      return zstdDecompressSync(bytes, { maxOutputLength: limit });
    return (coding === 'deflate' && !isWrapped(bytes) ? zlib.inflateRawSync : zlib.unzipSync)(
      bytes,
      options,
    );
  };
  try {
    return headerTokens(headers, 'content-encoding').reduceRight(undo, encoded);
  } catch {
    return undefined;
  }
}

/** A request's headers, offering no encoding that we could not unpack. */
export const withReadableEncodings = (headers: HeaderList): HeaderList =>
  editHeaders(headers, (name, value) => {
    if (name !== 'accept-encoding') return value;
    const readable = (entry: string): boolean => canDecode(mediaType(entry));
    return value.split(',').filter(readable).join(',').trim() || 'identity';
  });
