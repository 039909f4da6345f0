import { PassThrough } from 'node:stream';
import type { Exchange } from '../http/exchange.js';
import type { Head } from '../http/head.js';
import type { Conversation } from './conversation.js';

/** A body that is written bit by bit. */
export interface Spout {
  /** Resolves once the client is ready for more. */
  write(piece: Buffer): Promise<void> | undefined;
}

/**
 * Sends the head at once, and the body as `fill` writes it. The body ends when `fill` or the
 * conversation does; after a failure, or an interruption that `mustBeWhole`, it breaks off.
 */
export function pour(
  exchange: Exchange,
  conversation: Conversation,
  { head, mustBeWhole }: { head: Head; mustBeWhole: boolean },
  fill: (spout: Spout) => Promise<void>,
): void {
  // In object mode no two pieces are joined.
  const body = new PassThrough({ objectMode: true, highWaterMark: 1 });
  exchange.stream(head, body);
  if (exchange.closed || exchange.response.writableEnded) {
    conversation.end();
    return;
  }

  let onRoom: (() => void) | undefined;
  body.on('drain', () => onRoom?.());
  conversation.interruptible().ending.listen(() => {
    onRoom?.();
    if (!conversation.isInterrupted || !mustBeWhole) body.end();
    else body.destroy();
  });
  const write: Spout['write'] = (piece) =>
    conversation.isOver || body.write(piece)
      ? undefined
      : new Promise((resolve) => {
          onRoom = resolve;
        });
  fill({ write })
    .catch((error) => {
      if (conversation.isOver) return;
      conversation.report(error);
      body.destroy();
    })
    .finally(() => conversation.end());
}
