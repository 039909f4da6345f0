import type { Random } from '../../fake/random.js';
import type { MockRequest } from '../../http/request.js';
import type { Conversation } from '../conversation.js';

/** One execution: of a query, a mutation, or one event of a subscription. */
export interface Run {
  conversation: Conversation;
  /** With the operation as its body. */
  request: MockRequest;
  random: Random;
  /** The operations of a batch share it. */
  tally: { fields: number };
}
