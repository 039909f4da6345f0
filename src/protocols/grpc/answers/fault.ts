import { status as Code } from '@grpc/grpc-js';
import { always, type Kind } from '../../../responses/kind.js';
import { asCall } from '../call.js';

/**
 * A call ends as it does for a client whose connection breaks. The connection itself stays, since
 * other calls share it.
 */
export const fault: Kind = ({ response: { fault: how = 'close' } }) =>
  always(({ changes }) => (exchange) => {
    const call = asCall(exchange);
    call.fault = how;
    if (how === 'hang') call.isOpenEnded = true;
    else if (how === 'truncate') {
      call.begin(changes.lines);
      call.finish({ code: Code.INTERNAL, message: 'The answer is cut off on purpose.' });
    } else {
      const what = how === 'reset' ? 'reset' : 'closed';
      call.finish({ code: Code.UNAVAILABLE, message: `The connection is ${what} on purpose.` });
    }
  });
