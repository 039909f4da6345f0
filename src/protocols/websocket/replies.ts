import type { Place } from '../../config/place.js';
import type { Closing, FrameConfig, WebSocketConfig } from '../../config/schema/websocket.js';
import type { Soon } from '../../http/soon.js';
import { withStateChanges } from '../../responses/state-changes.js';
import type { Call, Render } from '../../state/call.js';
import { compileCues } from '../cues.js';
import type { Stage } from '../stage.js';
import { compileFrameTest, type FrameTest, type Received } from './frames.js';
import type { Outgoing, Peer } from './peer.js';

export type Replies = Render<Soon<Outgoing[]>>;

/** Messages that are decided together, in one transaction. */
export async function compileReplies(
  configs: FrameConfig[] | undefined,
  place: Place,
  stage: Stage,
): Promise<Replies> {
  const cues = await compileCues(configs, place, stage);
  return async (call) => {
    const decided: Outgoing[] = [];
    for (const { config, decide } of cues) {
      const delivery = await decide(call);
      if (delivery) decided.push({ config, delivery });
    }
    return decided;
  };
}

interface Rule {
  test: FrameTest;
  replies: Replies;
  close?: Closing | undefined;
}

async function compileRules(config: WebSocketConfig, place: Place, stage: Stage): Promise<Rule[]> {
  const around = { templating: stage.templates.setting, limits: stage.limits };
  const rules: Rule[] = [];
  for (const [at, rule] of (config['on-message'] ?? []).entries()) {
    const own = place.at('on-message', at);
    const replies = await compileReplies(rule.reply, own.at('reply'), stage);
    rules.push({
      test: await compileFrameTest(rule, own, stage),
      replies: await withStateChanges(rule.state, own.at('state'), around, replies),
      close: rule.close,
    });
  }
  return rules;
}

/** Answers one message. `isExpected` if a step has taken it, so that it needs no default. */
export type React = (peer: Peer, message: Received, isExpected: boolean) => Promise<void>;

export async function compileReactions(
  config: WebSocketConfig,
  place: Place,
  stage: Stage,
): Promise<React> {
  const rules = await compileRules(config, place, stage);
  const byDefault = await compileReplies(config['default-reply'], place.at('default-reply'), stage);
  const echoes = config.echo && !config['default-reply'];
  const onward = config.broadcast ? (echoes ? 'all' : 'others') : echoes ? 'sender' : undefined;

  return async (peer, message, isExpected) => {
    const decide = async (call: Call): Promise<[Rule | undefined, Outgoing[]]> => {
      const rule = rules.find(({ test }) => test(call, message));
      return [rule, rule || !isExpected ? await (rule?.replies ?? byDefault)(call) : []];
    };
    const [rule, replies] = await peer.conversation.decide(decide, message.request);
    if (!rule && !isExpected && onward) await peer.send(message, onward);
    const sending = peer.sendAll(replies).then(() => rule?.close && peer.close(rule.close));
    // Replies keep the order of their messages, but one that is delayed holds up no other.
    if (replies.some(({ config: { delay } }) => delay)) sending.catch(peer.fail);
    else await sending;
  };
}
