import type { Readable } from 'node:stream';

export interface Taken {
  chunks: Buffer[];
  /** False if the limit was passed. The stream is then paused, with the rest still in it. */
  whole: boolean;
}

/** Reads a stream to its end, or until it has given more than `limit` bytes. */
export function readUpTo(stream: Readable, limit: number): Promise<Taken> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const stop = (): void => {
      stream.off('data', onData).off('end', onEnd).off('close', onClose);
    };
    const onData = (chunk: Buffer): void => {
      chunks.push(chunk);
      size += chunk.length;
      if (size <= limit) return;
      stream.pause();
      stop();
      resolve({ chunks, whole: false });
    };
    const onEnd = (): void => {
      stop();
      resolve({ chunks, whole: true });
    };
    const onClose = (): void =>
      reject(new Error('the connection closed in the middle of the body'));
    if (stream.destroyed) onClose();
    else
      stream.on('data', onData).on('end', onEnd).on('close', onClose).on('error', reject).resume();
  });
}
