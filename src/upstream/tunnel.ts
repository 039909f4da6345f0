import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { Exchange } from '../http/exchange.js';
import type { Head } from '../http/head.js';
import { throttle } from '../http/throttle.js';

/** When one side is gone, the other gets what is still on its way, and then goes too. */
function join(from: Socket, to: Socket, bytesPerSecond?: number): void {
  const slowed = bytesPerSecond ? from.pipe(throttle(bytesPerSecond)) : from;
  slowed.pipe(to);
  to.once('finish', () => to.destroy());
  const onClose = (): void => {
    if (from.readableEnded) return;
    slowed.destroy();
    to.destroy();
  };
  if (from.destroyed) onClose();
  else from.once('close', onClose);
}

/** Confirms an upgrade, and from then on copies bytes both ways. */
export function tunnel(
  exchange: Exchange,
  { head, body }: { head: Head; body: IncomingMessage },
  upstream: Socket,
): void {
  const client = exchange.upgrade as Socket;
  const upgrade = ['Connection', 'Upgrade', 'Upgrade', body.headers.upgrade ?? 'websocket'];
  exchange.writeHead({ ...head, code: 101, headers: [...head.headers, ...upgrade] });
  exchange.response.end();
  upstream.setTimeout(0).setNoDelay(true);
  join(client, upstream);
  join(upstream, client, exchange.bytesPerSecond);
}
