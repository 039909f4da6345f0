import { lengthOf } from '../config/duration.js';
import type { Located } from '../config/place.js';
import type { ResponseConfig } from '../config/schema/response.js';
import { type Random, seededRandom } from '../fake/random.js';
import type { Exchange } from '../http/exchange.js';
import { headerChanges } from '../http/headers.js';
import type { Delivery, Surroundings } from '../responses/kind.js';
import { kindOf } from './kinds.js';

/** One of a mock's responses, ready to send. */
export interface Answer {
  weight: number;
  give(exchange: Exchange, random: Random): void | Promise<void>;
}

export async function compileAnswer(
  { value: response, place }: Located<ResponseConfig>,
  surroundings: Surroundings,
): Promise<Answer> {
  const { delay, throttle, seed, weight = 1 } = response;
  const changes = headerChanges(response.headers);
  const seeded = surroundings.seeded || seed !== undefined;
  const respond = await kindOf(response)({ ...surroundings, seeded, response, place, changes });

  const deliver = (
    delivery: Delivery,
    exchange: Exchange,
    random: Random,
  ): void | Promise<void> => {
    exchange.bytesPerSecond = throttle;
    if (!delay) return delivery(exchange);
    return exchange
      .wait(lengthOf(delay, random))
      .then((isWaiting) => (isWaiting ? delivery(exchange) : undefined));
  };

  return {
    weight,
    give(exchange, random) {
      const { request } = exchange;
      const decided = respond({
        request,
        random: seed === undefined ? random : seededRandom(seed),
      });
      return decided instanceof Promise
        ? decided.then((delivery) => deliver(delivery, exchange, random))
        : deliver(decided, exchange, random);
    },
  };
}
