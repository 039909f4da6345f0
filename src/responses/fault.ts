import type { Exchange } from '../http/exchange.js';
import type { Head } from '../http/head.js';
import { applyChanges, JSON_TYPE } from '../http/headers.js';
import { always, type Kind } from './kind.js';

const FIRST_HALF = Buffer.from('{"message": "This answer is cut off on purpose", "items": [1, 2, ');

function truncate(exchange: Exchange, head: Head): void {
  if (exchange.closed) return;
  exchange.writeHead(head);
  exchange.response.write(FIRST_HALF, () => exchange.abort('close'));
}

/** A broken connection. The upstream never hears of the request. */
export const fault: Kind = ({ response: { fault: how = 'close' } }) => {
  const promised = ['Content-Type', JSON_TYPE, 'Content-Length', String(FIRST_HALF.length * 2)];
  return always(({ code = 200, changes }) => (exchange) => {
    exchange.fault = how;
    // Reading on is how the client's leaving gets noticed.
    exchange.request.incoming.resume();
    if (how === 'hang') exchange.isOpenEnded = true;
    else if (how === 'truncate')
      truncate(exchange, { code, headers: applyChanges(promised, changes) });
    else exchange.abort(how);
  });
};
