import type { Exchange } from '../http/exchange.js';

/** Answers and gives true, or hands on with false. A failure is an `HttpError`. */
export type Step = (exchange: Exchange) => boolean | Promise<boolean>;

/** Runs steps in turn until one answers. No promise is made unless a step needs one. */
export function inTurn(optional: (Step | false | undefined)[]): Step {
  const steps = optional.filter((step) => typeof step === 'function');
  const from = (start: number, exchange: Exchange): boolean | Promise<boolean> => {
    for (let at = start; at < steps.length; at++) {
      const answered = (steps[at] as Step)(exchange);
      if (answered === true) return true;
      if (answered !== false) return answered.then((done) => done || from(at + 1, exchange));
    }
    return false;
  };
  return (exchange) => from(0, exchange);
}
