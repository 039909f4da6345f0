import type { Kind } from '../../../responses/kind.js';
import { Conversation } from '../../conversation.js';
import { asCall } from '../call.js';
import type { Protos, Rpc } from '../protos/load.js';
import { INTERRUPTED } from '../status.js';
import { hearOut, rpcOf } from './content.js';
import { compilePlan } from './plan.js';
import { PlannedCall } from './planned-call.js';

const SAYING = ['messages', 'on-message', 'error', 'keep-open'] as const;

/** The kind `grpc`: messages by the clock, replies, a status and trailers. */
export const planned =
  (protos: Protos, rpc: Rpc | undefined): Kind =>
  async (setting) => {
    const { response, place, templates, limits } = setting;
    const config = response.grpc ?? {};
    const plan = await compilePlan(config, { ...setting, protos, rpc });
    const fake = SAYING.some((key) => config[key] !== undefined)
      ? undefined
      : (await import('./fake.js')).fakeMessages(place.at('grpc'), templates.setting.seeded);
    const isEndless = plan.keepsOpen || plan.rules !== undefined || plan.feed.rounds === Infinity;
    const onlyFails = Boolean(config.error?.code) && !config.messages?.length && !plan.rules;

    return (opening, { changes }) =>
      async (exchange) => {
        const call = asCall(exchange);
        const isStream = call.rpc?.givesStream === true && !onlyFails;
        if (!onlyFails) {
          await call.request.body.load(limits.requestBody);
          await hearOut(call);
        }
        const first = await fake?.(rpcOf(call).output, opening.random);
        const talk = new Conversation(opening, setting);
        if (isStream) {
          talk.interruptible().ending.listen(() => talk.isInterrupted && call.finish(INTERRUPTED));
        }
        if (isStream || changes.lines.length > 0) call.begin(changes.lines);
        const answering = new PlannedCall(plan, call, talk);
        call.isOpenEnded = isStream && isEndless;
        const running = answering.run(first);
        if (call.isOpenEnded) running.catch((error) => answering.fail(error));
        else await running;
      };
  };
