import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { formatSize } from '../config/size.js';
import { codeOf } from '../config/user-error.js';
import { editHeaders, type HeaderList, headerTokens, mediaType } from './headers.js';

/** Some servers send "deflate" without the zlib wrapper (RFC 9110, section 8.4.1.2). */
const isWrapped = (bytes: Buffer): boolean => ((bytes[0] ?? 0) & 15) === 8;

/** The name of zlib's function for a coding. Nothing if it has none, as for zstd before 22.15. */
function decoderOf(coding: string, bytes: Buffer): 'unzip' | undefined {
  const deflate = isWrapped(bytes) ? 'inflate' : 'inflateRaw';
  const names = {
    gzip: 'unzip',
    'x-gzip': 'unzip',
    br: 'brotliDecompress',
    zstd: 'zstdDecompress',
    deflate,
  };
  // They are all called alike.
  const name = Object.hasOwn(names, coding)
    ? (names[coding as keyof typeof names] as 'unzip')
    : undefined;
  return name && typeof zlib[name] === 'function' ? name : undefined;
}

const canDecode = (coding: string): boolean =>
  coding === 'identity' || decoderOf(coding, Buffer.alloc(0)) !== undefined;

export type Decoded = { bytes: Buffer } | { failure: string; tooLarge: boolean };

/** Undoes the message's `Content-Encoding`. A `failure` completes the sentence "The body …". */
export async function decodeContent(
  encoded: Buffer,
  headers: HeaderList,
  limit: number,
): Promise<Decoded> {
  let bytes = encoded;
  for (const coding of headerTokens(headers, 'content-encoding').reverse()) {
    if (!canDecode(coding))
      return { failure: `has the unknown encoding "${coding}"`, tooLarge: false };
    try {
      const name = decoderOf(coding, bytes);
      if (name && bytes.length > 0)
        bytes = await promisify(zlib[name])(bytes, { maxOutputLength: limit });
    } catch (error) {
      const tooLarge = codeOf(error) === 'ERR_BUFFER_TOO_LARGE';
      const failure = tooLarge ? `unpacks to over ${formatSize(limit)}` : `is not valid ${coding}`;
      return { failure, tooLarge };
    }
  }
  return { bytes };
}

/** Unpacks what there is of a body whose end may be missing. Gives nothing if it cannot. */
export function decodeStart(
  encoded: Buffer,
  headers: HeaderList,
  limit: number,
): Buffer | undefined {
  const undo = (bytes: Buffer, coding: string): Buffer => {
    if (coding === 'identity' || bytes.length === 0) return bytes;
    const { Z_SYNC_FLUSH, BROTLI_OPERATION_FLUSH } = zlib.constants;
    const flush =
      coding === 'zstd'
        ? {}
        : { finishFlush: coding === 'br' ? BROTLI_OPERATION_FLUSH : Z_SYNC_FLUSH };
    return zlib[`${decoderOf(coding, bytes) ?? 'unzip'}Sync`](bytes, {
      maxOutputLength: limit,
      ...flush,
    });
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
